#pragma once

#include "machines/subleq/jit/tiering/watchers.hpp"

#include <functional>

namespace minuend::subleq::jit {

struct IdleResult {
    std::optional<Stop> stop;
    std::uint64_t turn = 0; ///< instructions, if the guest was idle
    Counters skipped;
};

/// What an attempt to skip an idle loop works with.
struct IdleSearch {
    SubleqMachine& machine;
    const PlainMemory& memory;
    const Limits& limits;
    ColdWatcher watcher;
    std::function<std::optional<Stop>()> step; ///< one instruction on the CPU itself
    std::uint64_t longest_turn = 0;            ///< in instructions
    std::uint64_t most_cycles = 0;             ///< to skip
};

/// Runs the guest on from its next branch. If the PC and all of memory come back to what they were there,
/// with no device involved, every later turn must be the same; so as many as fit before the next interrupt
/// and the limits are counted without being run.
IdleResult skip_idle_loop(const IdleSearch& search);

} // namespace minuend::subleq::jit
