#pragma once

#include "core/memory.hpp"

namespace minuend::subleq::jit {

/// Memory for native code. A page is either writable or executable, never both. Changing that is slow, so
/// pages stay writable until the code is next needed.
class Arena {
public:
    /// `scratch_bytes` of plain memory come just before the code, where it can reach them.
    Arena(std::uint64_t bytes, std::uint64_t scratch_bytes, bool executable);

    std::uint8_t* data() const { return data_; }
    std::uint32_t used() const { return used_; }
    std::uint64_t room() const { return size_ - used_; }

    /// Copies code, which must fit, to offset used().
    void append(std::span<const std::uint8_t> code);
    /// Makes some bytes of the code writable, and returns them.
    std::uint8_t* open(std::uint64_t offset, std::uint64_t bytes);
    /// Makes all of the code executable.
    void seal() {
        if (open_end_ != 0 || sealed_end_ < used_) {
            seal_open_pages();
        }
    }

private:
    void seal_open_pages();
    void protect(std::uint64_t from, std::uint64_t to, int rights) const;

    Memory memory_;
    std::uint8_t* data_;
    std::uint64_t size_;
    bool executable_;
    std::uint32_t used_ = 0;
    /// The pages below this are executable, but for the open ones.
    std::uint64_t sealed_end_ = 0;
    std::uint64_t open_start_ = 0;
    std::uint64_t open_end_ = 0;
};

/// False where a security policy forbids it.
bool host_runs_generated_code();

} // namespace minuend::subleq::jit
