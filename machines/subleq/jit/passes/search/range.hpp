#pragma once

#include "machines/subleq/jit/target/target_info.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

/// The values from `low` to `low + width`, modulo 2^32.
struct Range {
    Word32 low = 0;
    Word32 width = ~Word32{0};

    bool is_single() const { return width == 0; }
    bool is_everything() const { return width == ~Word32{0}; }
    bool holds(Word32 value) const { return value - low <= width; }
    bool operator==(const Range&) const = default;

    /// A range that holds both.
    Range joined(const Range& other) const {
        const std::int64_t own = static_cast<std::int32_t>(low);
        const std::int64_t others = static_cast<std::int32_t>(other.low);
        const std::int64_t first = std::min(own, others);
        const std::int64_t last = std::max(own + width, others + other.width);
        return {static_cast<Word32>(first),
                static_cast<Word32>(std::min<std::int64_t>(last - first, ~Word32{0}))};
    }

    /// The range of this plus `factor` times the other.
    Range plus(const Range& other, Word32 factor) const {
        const bool falls = static_cast<std::int32_t>(factor) < 0;
        const std::uint64_t growth = std::uint64_t{falls ? -factor : factor} * other.width;
        return {low + factor * (other.low + (falls ? other.width : 0)),
                static_cast<Word32>(std::min<std::uint64_t>(width + growth, ~Word32{0}))};
    }

    /// Whether all are positive, or none is; empty if they differ.
    std::optional<bool> is_positive() const {
        constexpr std::uint64_t positives = 0x7FFFFFFF;
        const std::uint64_t first = low - 1;
        if (first + width < positives) {
            return true;
        }
        if (first >= positives && first + width <= ~Word32{0}) {
            return false;
        }
        return std::nullopt;
    }
};

} // namespace minuend::subleq::jit
