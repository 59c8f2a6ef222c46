#include "machines/subleq/jit/arena.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <cstdlib>
#include <sys/mman.h>

namespace minuend::subleq::jit {

namespace {

constexpr std::uint64_t page_bytes = 4096;
constexpr std::uint64_t code_alignment = 16;

} // namespace

Arena::Opening::Opening(const Arena& arena, std::uint64_t from, std::uint64_t to)
    : start_(arena.data() + from / page_bytes * page_bytes),
      length_(arena.executable_ ? arena.data() + to - start_ : 0) {
    if (length_ != 0 && mprotect(start_, length_, PROT_READ | PROT_WRITE) != 0) {
        throw Error("the JIT cannot write its code; try --engine interp");
    }
}

Arena::Opening::~Opening() {
    if (length_ != 0 && mprotect(start_, length_, PROT_READ | PROT_EXEC) != 0) {
        std::abort(); // The engine has checked that the host allows this.
    }
}

bool Arena::append(std::span<const std::uint8_t> code) {
    if (code.size() > memory_.size() - used_) {
        return false;
    }
    const Opening opening(*this, used_, used_ + code.size());
    std::copy(code.begin(), code.end(), data() + used_);
    const std::uint64_t end = (used_ + code.size() + code_alignment - 1) / code_alignment * code_alignment;
    used_ = static_cast<std::uint32_t>(std::min(end, memory_.size()));
    return true;
}

bool host_runs_generated_code() {
    const Memory page(page_bytes);
    return mprotect(page.data(), page_bytes, PROT_READ | PROT_EXEC) == 0;
}

} // namespace minuend::subleq::jit
