#pragma once

#include "core/memory.hpp"

namespace minuend::subleq::jit {

/// Memory for translated code. A page is either writable or executable, never both. Changing that is slow, so
/// pages stay writable until the code next runs.
class Arena {
public:
    /// `scratch_bytes` of writable memory lie just below the code.
    Arena(std::uint64_t bytes, std::uint64_t scratch_bytes, bool executable);

    std::uint8_t* data() const { return data_; }
    std::uint32_t used() const { return used_; }
    std::uint64_t room() const { return size_ - used_; }

    /// Copies code, which must fit, to offset used().
    void append(std::span<const std::uint8_t> code);
    /// Makes some bytes of the code writable, and returns them.
    std::uint8_t* unseal(std::uint64_t offset, std::uint64_t bytes);
    /// Makes all of the code executable.
    void seal() {
        if (open_end_ != 0 || sealed_end_ < used_) {
            seal_open_pages();
        }
    }

private:
    void seal_open_pages();
    void protect(std::uint64_t from, std::uint64_t to, int rights) const;

    std::uint64_t page_bytes_;
    Memory memory_;
    std::uint8_t* data_;
    std::uint64_t size_;
    bool executable_;
    std::uint32_t used_ = 0;
    /// The pages below this are executable, except those from `open_start_` to `open_end_`.
    std::uint64_t sealed_end_ = 0;
    std::uint64_t open_start_ = 0;
    std::uint64_t open_end_ = 0;
};

/// False if the host's security policy forbids executable mappings.
bool host_runs_generated_code();

} // namespace minuend::subleq::jit
