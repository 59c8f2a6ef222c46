#pragma once

#include "machines/subleq/jit/ir/ir.hpp"
#include "machines/subleq/jit/tiering/hotness.hpp"

#include <functional>

namespace minuend::subleq::jit {

// All passes but order_blocks() expect an ordered region.

/// Removes unreachable blocks and sorts the rest so that only loops go backward, with a branch's likelier
/// side next. Makes the first block and each loop head an entry, and sets Block::longest_path.
void order_blocks(Region& region, const HotnessTable& hotness);

/// Substitutes each word that holds the same constant on every edge into a block. Returns whether that folded
/// a branch, in which case the region must be ordered again.
bool propagate_constants(Region& region, const TargetInfo& info);

/// Simplifies an exit whose computed target or tested value has become constant.
void fold_exit(Block& block, const TargetInfo& info);

/// Appends to a block the one that it always jumps to, if nothing else does. Returns whether it changed the
/// region, which must then be ordered again.
bool merge_blocks(Region& region, const TargetInfo& info);

/// Removes writes that are overwritten before any read, guard or exit.
void drop_dead_writes(Region& region);

/// The branches whose two sides meet again, with nothing but arithmetic on the way.
std::vector<Word32> selectable_branches(const Region& region);

/// If-conversion: replaces both sides of each selectable branch for which `is_unpredictable` holds by one
/// block of selects. Returns whether it changed the region, which must then be ordered again.
bool select_over_branches(Region& region, const std::function<bool(Word32)>& is_unpredictable);

} // namespace minuend::subleq::jit
