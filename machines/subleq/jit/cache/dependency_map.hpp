#pragma once

#include "machines/subleq/jit/cache/word_set.hpp"
#include "machines/subleq/jit/target/target_info.hpp"

#include <vector>

namespace minuend::subleq::jit {

using TranslationId = std::uint32_t;

/// Records which translations depend on which words, and keeps WordFlags::depended_on. A word that many
/// translations shared can keep the flag after the last is removed, until prune() is called for it.
class DependencyMap {
public:
    explicit DependencyMap(const TargetInfo& info);
    DependencyMap(const DependencyMap&) = delete;
    DependencyMap& operator=(const DependencyMap&) = delete;
    ~DependencyMap();

    /// Translations are numbered from 0, in the order in which they are added.
    void add(const WordSet& words);
    void remove(TranslationId id);
    /// The translations that depend on any word from `first` up to `end`, in order.
    std::vector<TranslationId> dependents_of(Address first, Address end) const;
    void prune(Address word);
    /// Sets or clears a flag on each word that a translation depends on.
    void flag_words(TranslationId id, std::uint8_t flag, bool on) const;
    std::uint64_t bytes_used() const { return links_.size() * sizeof(Link); }

private:
    /// One translation's words in a chunk, as a node of that chunk's list. Link 0 ends every list.
    struct Link {
        WordSet::Chunk chunk;
        TranslationId id = 0;
        std::uint32_t next = 0;
    };

    std::uint32_t& head_of(std::uint64_t chunk) const;
    void refresh(std::uint32_t chunk, std::size_t most_links);
    void change_flags(WordSet::Chunk chunk, std::uint8_t flag, bool on) const;

    const TargetInfo& info_;
    Memory heads_;
    std::vector<Link> links_{1};
    std::vector<std::uint32_t> firsts_{1}; ///< each translation's first link, and then the end
};

} // namespace minuend::subleq::jit
