#pragma once

#include "machines/soup/tape.hpp"

namespace minuend::soup {

/// A tape's index in an array and its pc, packed as `index * tape_bytes + pc`.
using TapePc = std::uint32_t;

constexpr std::size_t tape_of(TapePc tape_pc) {
    return tape_pc / tape_bytes;
}

constexpr unsigned pc_of(TapePc tape_pc) {
    return tape_pc % tape_bytes;
}

/// Runs `count` tapes for `rounds` steps each, round-robin and branch-free, so that the host overlaps their
/// latencies and mispredicts nothing. Returns how many still run, and compacts `tape_pcs` to those, in order.
std::size_t interleave(Dialect dialect, Tape* tapes, TapePc* tape_pcs, std::size_t count, unsigned rounds);

} // namespace minuend::soup
