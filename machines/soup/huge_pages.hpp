#pragma once

#include "core/huge_pages.hpp"

#include <cstdlib>

namespace minuend::soup {

/// Memory for std::free(), aligned at least to a cache line; null if there is none. A soup is megabytes that
/// are used all over, so in small pages most accesses would miss the TLB.
inline std::uint8_t* allocate_in_huge_pages(std::size_t bytes) {
    constexpr std::size_t huge_page_bytes = 2 << 20;
    constexpr std::size_t cache_line_bytes = 64;
    void* start = nullptr;
    if (posix_memalign(&start, bytes < huge_page_bytes ? cache_line_bytes : huge_page_bytes, bytes) != 0) {
        return nullptr;
    }
    prefer_huge_pages(static_cast<std::uint8_t*>(start), bytes);
    return static_cast<std::uint8_t*>(start);
}

} // namespace minuend::soup
