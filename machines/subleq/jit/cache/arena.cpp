#include "machines/subleq/jit/cache/arena.hpp"

#include "core/error.hpp"
#include "core/huge_pages.hpp"

#include <algorithm>
#include <sys/mman.h>
#include <unistd.h>

namespace minuend::subleq::jit {

namespace {

constexpr std::uint64_t code_alignment = 32;

std::uint64_t host_page_bytes() {
    return static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

std::uint64_t rounded_up(std::uint64_t bytes, std::uint64_t unit) {
    return (bytes + unit - 1) / unit * unit;
}

} // namespace

Arena::Arena(std::uint64_t bytes, std::uint64_t scratch_bytes, bool executable)
    : page_bytes_(host_page_bytes()), memory_(rounded_up(scratch_bytes, page_bytes_) + bytes),
      data_(memory_.data() + memory_.size() - bytes), size_(bytes), executable_(executable) {
    if (bytes > huge_page_bytes) { // The start uses small pages, which are quicker to clear.
        prefer_huge_pages(data_ + huge_page_bytes / 2, bytes - huge_page_bytes / 2);
    }
}

void Arena::protect(std::uint64_t from, std::uint64_t to, int rights) const {
    if (!executable_ || from >= to) {
        return;
    }
    if ((rights & PROT_EXEC) != 0) { // Some hosts' instruction caches do not see stores.
        __builtin___clear_cache(reinterpret_cast<char*>(data_ + from), reinterpret_cast<char*>(data_ + to));
    }
    if (mprotect(data_ + from, to - from, rights) != 0) {
        throw Error("the JIT cannot change the protection of its code; try --engine interp");
    }
}

void Arena::append(std::span<const std::uint8_t> code) {
    if (const std::uint64_t last_page = used_ / page_bytes_ * page_bytes_; last_page < sealed_end_) {
        protect(last_page, sealed_end_, PROT_READ | PROT_WRITE);
        sealed_end_ = last_page;
    }
    std::copy(code.begin(), code.end(), data_ + used_);
    used_ = static_cast<std::uint32_t>(std::min(rounded_up(used_ + code.size(), code_alignment), size_));
}

std::uint8_t* Arena::unseal(std::uint64_t offset, std::uint64_t bytes) {
    const std::uint64_t start = offset / page_bytes_ * page_bytes_;
    const std::uint64_t end = std::min(rounded_up(offset + bytes, page_bytes_), sealed_end_);
    if (start < end && (start < open_start_ || end > open_end_)) {
        protect(open_start_, open_end_ = std::min(open_end_, sealed_end_), PROT_READ | PROT_EXEC);
        protect(open_start_ = start, open_end_ = end, PROT_READ | PROT_WRITE);
    }
    return data_ + offset;
}

void Arena::seal_open_pages() {
    const std::uint64_t end = rounded_up(used_, page_bytes_);
    protect(open_start_, std::min(open_end_, sealed_end_), PROT_READ | PROT_EXEC);
    protect(sealed_end_, end, PROT_READ | PROT_EXEC);
    open_start_ = open_end_ = 0;
    sealed_end_ = end;
}

bool host_runs_generated_code() {
    const Memory page(host_page_bytes());
    return mprotect(page.data(), page.size(), PROT_READ | PROT_EXEC) == 0;
}

} // namespace minuend::subleq::jit
