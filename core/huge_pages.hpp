#pragma once

#include "core/types.hpp"

#include <algorithm>
#include <span>
#include <sys/mman.h>

namespace minuend {

/// Asks for untouched memory that is about to be used densely to come in huge pages. Filling 100 MB then
/// takes fifty page faults in place of 25,000. Only the huge pages that lie wholly inside are affected.
inline void prefer_huge_pages(const std::uint8_t* start, std::uint64_t bytes) {
    constexpr std::uintptr_t huge = 2 << 20;
    const std::uintptr_t first = (reinterpret_cast<std::uintptr_t>(start) + huge - 1) / huge * huge;
    const std::uintptr_t end = (reinterpret_cast<std::uintptr_t>(start) + bytes) / huge * huge;
    if (first < end) {
        madvise(reinterpret_cast<void*>(first), end - first, MADV_HUGEPAGE); // It is only advice.
    }
}

/// Bytes::reserve() for a buffer that may be very large.
inline void reserve_densely(Bytes& bytes, std::uint64_t size) {
    bytes.reserve(size);
    prefer_huge_pages(bytes.data(), bytes.capacity());
}

/// Appends to a buffer that may grow very large. The advice must come before the old contents are moved.
inline void append_densely(Bytes& bytes, std::span<const std::uint8_t> more) {
    if (more.size() > bytes.capacity() - bytes.size()) {
        Bytes larger;
        reserve_densely(larger, std::max(2 * bytes.size(), bytes.size() + more.size() + more.size() / 16));
        larger.insert(larger.end(), bytes.begin(), bytes.end());
        bytes.swap(larger);
    }
    bytes.insert(bytes.end(), more.begin(), more.end());
}

} // namespace minuend
