#pragma once

#include "core/types.hpp"
#include "machines/soup/crew.hpp"
#include "machines/soup/matchmaker.hpp"

namespace minuend::soup {

/// What to run on. None of it changes a result.
struct Resources {
    unsigned threads = 1;
    std::string kernel; ///< empty for the fastest
};

/// All of a soup that changes. A reset that is due has not been applied yet.
struct SoupState {
    std::uint64_t epochs = 0;
    std::uint64_t fills = 1; ///< the one at the start, and each reset
    Bytes bytes;
};

/// Programs that rewrite each other in pairs, bit for bit as cubff's do.
class Soup {
public:
    /// A state with no bytes stands for a fresh soup. Throws Error for a recipe that makes no sense.
    Soup(Recipe recipe, const Resources& resources, const SoupState& state = {});

    const Recipe& recipe() const { return recipe_; }
    unsigned threads() const { return crew_.size(); }
    std::uint64_t epochs() const { return epochs_; }
    std::span<const std::uint8_t> bytes() const { return {memory_.get(), recipe_.bytes()}; }

    /// Overwrites the soup from its first byte on. Throws Error if the bytes do not fit.
    void plant(std::span<const std::uint8_t> bytes);
    /// Reuses the state's storage.
    void save(SoupState& state) const;
    void restore(const SoupState& state);

    /// Leaves room for this many busy threads that are not the soup's.
    void make_room(unsigned others) { crew_.make_room(others); }
    void run_epoch();
    /// After an epoch: how many programs pass the test for self-replication.
    std::uint64_t count_replicators();

private:
    void fill(std::uint64_t programs);
    const Pairing& next_pairing();

    Recipe recipe_;
    Matchmaker matchmaker_;
    Crew crew_;
    std::unique_ptr<std::uint8_t, void (*)(void*)> memory_;
    std::uint64_t epochs_ = 0;
    std::uint64_t fills_ = 0;
    std::vector<Pairing> pairings_; ///< of consecutive epochs
    std::uint64_t first_paired_epoch_ = 0;
};

} // namespace minuend::soup
