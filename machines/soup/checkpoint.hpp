#pragma once

#include "machines/soup/measurement.hpp"
#include "machines/soup/soup.hpp"

namespace minuend::soup {

/// When to measure a soup and when to stop it. The stop conditions are tested on each measurement.
struct Schedule {
    std::uint64_t epochs = unlimited;
    std::uint64_t log_interval = 64;
    bool count_replicators = false;
    double takeover_entropy = 1; ///< the higher-order entropy that counts as a takeover
    bool stop_at_takeover = false;
    double stop_below_bits_per_byte = 0;
    std::uint64_t stop_at_replicators = unlimited;

    bool has_stop_condition() const;
    void serialize(Archive& archive);
    bool operator==(const Schedule&) const = default;
};

/// Everything needed to resume a soup exactly.
struct Checkpoint {
    SoupConfig config;
    Schedule schedule;
    std::vector<Measurement> history;
    SoupState state;
    /// False for a cubff checkpoint, which stores no configuration but the number of programs.
    bool has_settings = true;
};

Bytes encode_checkpoint(Checkpoint checkpoint);
/// Reads Minuend's format or cubff's. Throws an Error that names the file and the problem.
Checkpoint decode_checkpoint(std::span<const std::uint8_t> file, const std::string& name);
Checkpoint read_checkpoint(const std::string& path);

} // namespace minuend::soup
