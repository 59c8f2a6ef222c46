#pragma once

#include "machines/subleq/jit/cache/summary_cache.hpp"
#include "machines/subleq/jit/tiering/hotness.hpp"

#include <functional>

namespace minuend::subleq::jit {

/// Builds the region that starts at `pc`. It takes the blocks that have run, and then speculates on
/// register-only blocks that have not, since the paths of arithmetic routines are slow to all run. A bit
/// search is replaced by its summary. A call leaves the region unless `is_inlinable`, and its return point
/// becomes an entry. It stops where `is_boundary` holds. The region has no blocks if the first instruction
/// needs the CPU.
Region build_region(const TargetInfo& info, Word32 pc, const HotnessTable& hotness, SummaryCache& summaries,
                    const std::function<bool(Word32)>& is_boundary,
                    const std::function<bool(Word32)>& is_inlinable);

} // namespace minuend::subleq::jit
