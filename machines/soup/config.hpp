#pragma once

#include "machines/soup/tape.hpp"

#include <string>
#include <vector>

namespace minuend {
class Archive;
}

namespace minuend::soup {

inline constexpr std::uint64_t max_programs = 1 << 24;

/// How each epoch's pairs are chosen. Checkpoints store these values.
enum class Order : std::uint8_t {
    random,
    fixed,   ///< a fixed cycle of strides; needs a power of two of programs
    none,    ///< adjacent programs, alternately to the left and to the right
    grid,    ///< at most two cells apart
    pattern, ///< along listed edges
};

/// Program `from` may choose program `to`.
struct Edge {
    std::uint32_t from = 0;
    std::uint32_t to = 0;

    void serialize(auto& archive) { archive(from, to); }
    bool operator==(const Edge&) const = default;
};

/// The parameters that determine how a soup evolves.
struct SoupConfig {
    Dialect dialect = Dialect::direct_branch;
    std::uint64_t programs = 131072;
    std::uint64_t seed = 0;
    std::uint32_t mutation_threshold = 1 << 18; ///< out of mutation_scale
    bool zero_start = false;
    std::uint64_t reset_interval = 0; ///< 0 for never
    Order order = Order::random;
    std::uint64_t grid_width = 0; ///< with Order::grid
    std::vector<Edge> pattern;    ///< with Order::pattern

    std::uint64_t bytes() const { return programs * program_bytes; }
    /// Throws an Error if the parameters are inconsistent or out of range.
    void check() const;
    void serialize(Archive& archive);
    bool operator==(const SoupConfig&) const = default;
};

/// Throws Error for a rate outside 0..1.
std::uint32_t threshold_for(double mutation_rate);
/// The shortest decimal that gives this threshold, or the exact one for a power of two.
std::string rate_text(std::uint32_t mutation_threshold);

} // namespace minuend::soup
