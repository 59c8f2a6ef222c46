#pragma once

#include "machines/soup/tape.hpp"

namespace minuend::soup {

/// Where a running tape is about to fetch: its index in an array of tapes times their length, plus its pc.
using Cursor = std::uint32_t;

constexpr std::size_t tape_of(Cursor cursor) {
    return cursor / tape_bytes;
}

constexpr unsigned pc_of(Cursor cursor) {
    return cursor % tape_bytes;
}

/// Steps each of `count` tapes `rounds` times, in turn and without branches, so that the host overlaps
/// their memory latencies and mispredicts nothing. Returns how many still run, and leaves their cursors
/// at the front, in order.
std::size_t interleave(Dialect dialect, Tape* tapes, Cursor* cursors, std::size_t count, unsigned rounds);

} // namespace minuend::soup
