#pragma once

#include "machines/subleq/jit/ir/ir.hpp"
#include "machines/subleq/jit/tiering/heat_map.hpp"

#include <functional>

namespace minuend::subleq::jit {

/// Gathers the blocks that are worth translating along with the one at `pc`: those that have run, and
/// then those that only work on registers, since arithmetic's branch trees fill in slowly. It leaves
/// by calls and takes their returns as further ways in. It stops where `is_boundary` says that another region
/// takes over. The region has no blocks if the first instruction needs the whole CPU.
Region build_region(const Guest& guest, Cell pc, const HeatMap& heat,
                    const std::function<bool(Cell)>& is_boundary,
                    const std::function<bool(Cell)>& is_inlinable);

} // namespace minuend::subleq::jit
