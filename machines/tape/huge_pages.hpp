#pragma once

#include <cstddef>

// A soup is megabytes that are used all over. In small pages, most accesses would miss the TLB, and the
// first touch of a fresh copy would cost more than several epochs.

namespace minuend::tape {

/// Asks for huge pages wherever a whole one fits in memory that has not been touched yet.
void prefer_huge_pages(void* start, std::size_t bytes);

/// Memory for std::free(), aligned at least to a cache line. Null if there is none.
void* allocate_in_huge_pages(std::size_t bytes);

} // namespace minuend::tape
