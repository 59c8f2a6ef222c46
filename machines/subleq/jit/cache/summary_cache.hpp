#pragma once

#include "machines/subleq/jit/passes/search/summary.hpp"

#include <list>

namespace minuend::subleq::jit {

/// The summaries of bit searches that a code cache's regions share, and their tables.
class SummaryCache {
public:
    explicit SummaryCache(const TargetInfo& info) : info_(info), tables_(info.options.cache_bytes / 4) {}

    /// The summary that suits `hints`, of the search whose first branch is at `pc`; null if there is none. It
    /// is derived if need be. Adds its dependencies, and the work done, to `region`.
    const SearchSummary* find(Word32 pc, const Hints& hints, Region& region);

    bool has_tried(Word32 pc) const { return searches_.contains(pc); }
    /// Call it between regions. It drops the summaries if they take too much room, and keeps the tables.
    void trim() {
        if (!info_.options.share || summary_bytes_ > info_.options.cache_bytes / 8) {
            searches_.clear();
            summary_bytes_ = 0;
        }
    }

    const TablePool& tables() const { return tables_; }
    std::uint64_t bytes_used() const { return summary_bytes_ + tables_.size() * sizeof(Word32); }

private:
    struct Entry {
        SearchSummary summary;
        std::vector<std::pair<Word32, Word32>> dependencies; ///< each word, and the value that it assumes
    };
    struct Search {
        std::list<Entry> entries;
        unsigned failures = 0;
        std::array<Word32, 3> instruction{}; ///< at which those failures happened
    };

    Word32 value_of(Word32 word) const { return info_.value_at(*info_.memory.span_at(word), word); }
    bool is_current(const Entry& entry) const;
    const Entry* derive(Word32 pc, const Hints& hints, Search& search, Region& region);

    const TargetInfo& info_;
    TablePool tables_;
    std::unordered_map<Word32, Search> searches_;
    std::uint64_t summary_bytes_ = 0;
};

} // namespace minuend::subleq::jit
