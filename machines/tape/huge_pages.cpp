#include "machines/tape/huge_pages.hpp"

#include <cstdlib>
#include <memory>
#include <sys/mman.h>

namespace minuend::tape {
namespace {

constexpr std::size_t huge_page_bytes = 2 << 20;
constexpr std::size_t cache_line_bytes = 64;

} // namespace

void prefer_huge_pages(void* start, std::size_t bytes) {
    if (std::align(huge_page_bytes, huge_page_bytes, start, bytes) != nullptr) {
        madvise(start, bytes / huge_page_bytes * huge_page_bytes, MADV_HUGEPAGE);
    }
}

void* allocate_in_huge_pages(std::size_t bytes) {
    void* start = nullptr;
    if (posix_memalign(&start, bytes < huge_page_bytes ? cache_line_bytes : huge_page_bytes, bytes) != 0) {
        return nullptr;
    }
    prefer_huge_pages(start, bytes);
    return start;
}

} // namespace minuend::tape
