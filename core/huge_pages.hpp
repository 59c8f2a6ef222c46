#pragma once

#include "core/types.hpp"

#include <algorithm>
#include <cstdlib>
#include <span>
#include <sys/mman.h>

namespace minuend {

inline constexpr std::uint64_t huge_page_bytes = 2 << 20;

/// Calls madvise() on the huge pages that lie wholly inside a range. Failure is harmless.
inline void advise_on_huge_pages(const std::uint8_t* start, std::uint64_t bytes, int advice) {
    const auto address = reinterpret_cast<std::uintptr_t>(start);
    const std::uintptr_t first = (address + huge_page_bytes - 1) / huge_page_bytes * huge_page_bytes;
    const std::uintptr_t end = (address + bytes) / huge_page_bytes * huge_page_bytes;
    if (first < end) {
        madvise(reinterpret_cast<void*>(first), end - first, advice);
    }
}

/// Releases the whole huge pages inside a range that will not be read again.
inline void discard_huge_pages(std::span<std::uint8_t> bytes) {
    advise_on_huge_pages(bytes.data(), bytes.size(), MADV_DONTNEED);
}

/// Requests huge pages for untouched memory that will be used densely. Filling 100 MB then takes fifty page
/// faults in place of 25,000.
inline void prefer_huge_pages(const std::uint8_t* start, std::uint64_t bytes) {
    advise_on_huge_pages(start, bytes, MADV_HUGEPAGE);
}

/// Memory for std::free(), aligned at least to a cache line; null if there is none.
inline std::uint8_t* allocate_in_huge_pages(std::size_t bytes) {
    void* start = nullptr;
    if (posix_memalign(&start, bytes < huge_page_bytes ? 64 : huge_page_bytes, bytes) != 0) {
        return nullptr;
    }
    prefer_huge_pages(static_cast<std::uint8_t*>(start), bytes);
    return static_cast<std::uint8_t*>(start);
}

/// Bytes::reserve() for a buffer that may be very large.
inline void reserve_densely(Bytes& bytes, std::uint64_t size) {
    bytes.reserve(size);
    prefer_huge_pages(bytes.data(), bytes.capacity());
}

/// Appends to a buffer that may grow very large, requesting huge pages before the old contents are copied.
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
