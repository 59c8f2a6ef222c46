#pragma once

#include "machines/soup/measurement.hpp"
#include "machines/soup/soup.hpp"

namespace minuend::soup {

/// When a soup is measured, and when it is left off. The stop conditions are tested on each measurement.
struct Plan {
    std::uint64_t epochs = unlimited;
    std::uint64_t log_interval = 64;
    bool count_replicators = false;
    double takeover_entropy = 1; ///< the higher-order entropy that counts as a takeover
    bool stop_at_takeover = false;
    double stop_below_bits_per_byte = 0;
    std::uint64_t stop_at_replicators = unlimited;

    bool has_stop_condition() const;
    void serialize(Archive& archive);
    bool operator==(const Plan&) const = default;
};

/// Everything needed to go on as if never stopped.
struct Checkpoint {
    Recipe recipe;
    Plan plan;
    std::vector<Measurement> history;
    SoupState state;
    /// False for one of cubff's, which says nothing of the recipe but the number of programs.
    bool has_settings = true;
};

Bytes encode_checkpoint(Checkpoint checkpoint);
/// Reads ours or cubff's. Throws an Error that names the file and what is wrong with it.
Checkpoint decode_checkpoint(std::span<const std::uint8_t> file, const std::string& name);
Checkpoint read_checkpoint(const std::string& path);

} // namespace minuend::soup
