#pragma once

#include "core/memory.hpp"

namespace minuend::subleq::jit {

/// Memory for native code. A page is either writable or executable, never both.
class Arena {
public:
    /// While one of these lives, its part of the arena can be written and must not be run.
    class Opening {
    public:
        Opening(const Arena& arena, std::uint64_t from, std::uint64_t to);
        Opening(const Opening&) = delete;
        Opening& operator=(const Opening&) = delete;
        ~Opening();

    private:
        std::uint8_t* start_;
        std::size_t length_; ///< 0 in an arena that is not executable
    };

    Arena(std::uint64_t bytes, bool executable) : memory_(bytes), executable_(executable) {}

    std::uint8_t* data() const { return memory_.data(); }
    std::uint32_t used() const { return used_; }
    /// Copies code to offset used(). False if it does not fit.
    bool append(std::span<const std::uint8_t> code);

private:
    Memory memory_;
    bool executable_;
    std::uint32_t used_ = 0;
};

/// False where a security policy forbids it.
bool host_runs_generated_code();

} // namespace minuend::subleq::jit
