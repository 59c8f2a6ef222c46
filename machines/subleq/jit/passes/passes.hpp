#pragma once

#include "machines/subleq/jit/ir/ir.hpp"
#include "machines/subleq/jit/tiering/heat_map.hpp"

#include <functional>

namespace minuend::subleq::jit {

// Each pass has a file. All but order_blocks() expect an ordered region.

/// Drops unreachable blocks and puts the rest in an order in which only loops go backward, with a
/// branch's likelier side next. Gives the first block, and the head of each loop, its budget.
void order_blocks(Region& region, const HeatMap& heat);

/// Substitutes the words whose values are the same constant on every way into a block. Returns
/// whether that settled a branch, in which case the region must be ordered again.
bool propagate_constants(Region& region, const Guest& guest);

/// Drops writes that are overwritten before the region can read them or be left.
void drop_dead_writes(Region& region);

/// The branches whose two sides meet again, with nothing but arithmetic on the way.
std::vector<Cell> selectable_branches(const Region& region);

/// Where both sides of a branch for which `is_erratic` holds meet again, computes both and selects.
/// Returns whether it changed the region, which must then be ordered again.
bool select_over_branches(Region& region, const std::function<bool(Cell)>& is_erratic);

} // namespace minuend::subleq::jit
