#pragma once

#include "machines/subleq/cpu/spec.hpp"
#include "tests/support/choices.hpp"

namespace minuend::test {

/// Where a random guest may put things, in words.
struct GuestRoom {
    std::uint64_t words = 0;
    std::uint64_t first_variable = 3;
    bool has_timer = false;
    std::optional<Address> clock;
    std::optional<Address> input;
    std::optional<Address> output;
    std::uint64_t first_word = 0;   ///< where the guest lies and starts; the other words count from there
    Address vector = 0;             ///< the timer's
    std::vector<Address> landmarks; ///< more addresses to read, write and point at
};

/// A loop of what compilers and people write (copies, pointers, calls, patched operands, searches on bits,
/// interrupts, I/O) with some stray addresses. The CPU must have three absolute operands.
Bytes random_guest(const subleq::Spec& spec, const GuestRoom& room, Choices& choices);

} // namespace minuend::test
