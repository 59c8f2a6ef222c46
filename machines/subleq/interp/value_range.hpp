#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

namespace minuend::subleq {

/// The values from `first` to `first + extent`, which may wrap.
struct ValueRange {
    std::uint32_t first = 0;
    std::uint32_t extent = ~0U;

    bool contains(const ValueRange& other) const {
        return extent == ~0U || std::uint64_t{other.first - first} + other.extent <= extent;
    }
    ValueRange negated() const { return {0 - first - extent, extent}; }
    /// A range that holds all of the common values; nothing if there are none.
    std::optional<ValueRange> within(const ValueRange& bounds) const {
        const std::uint32_t start = first - bounds.first;
        const std::uint64_t end = std::uint64_t{start} + extent;
        const bool wraps = end > ~0U;
        if (start <= bounds.extent) {
            return wraps ? bounds : ValueRange{first, std::min(extent, bounds.extent - start)};
        }
        return wraps ? std::optional(
                           ValueRange{bounds.first, std::min(static_cast<std::uint32_t>(end), bounds.extent)})
                     : std::nullopt;
    }
};

} // namespace minuend::subleq
