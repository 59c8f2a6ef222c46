#pragma once

#include "machines/subleq/interp/plain_memory.hpp"

#include <chrono>

namespace minuend::subleq {

/// A shorter wait is not slept through, as waking takes the host about a quarter of this.
inline constexpr std::chrono::microseconds shortest_clock_wait{200};

/// The address of the machine's first clock, if it has one whose words are wide enough for the time.
std::optional<Address> find_clock(const SubleqMachine& machine);

/// How long, up to `longest`, the guest is certain to do nothing but poll the clock. It is 0 if the
/// wait is too short to sleep for, and nothing if the guest is busy.
///
/// The guest is run ahead, with interrupts ignored and every store undone afterwards. It is polling if its
/// state repeats while the clock stands still. It is still polling at a later time if, after being shown that
/// time and then the present again, it comes back to that state.
///
/// `empty_input` is what the input port gives when it has nothing. Adds the instructions run to `work`.
std::optional<std::chrono::nanoseconds> measure_clock_poll(const SubleqMachine& machine,
                                                           const PlainMemory& memory, Address clock,
                                                           Word empty_input, std::chrono::nanoseconds longest,
                                                           std::uint64_t& work);

} // namespace minuend::subleq
