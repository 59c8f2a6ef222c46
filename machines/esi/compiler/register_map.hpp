#pragma once

#include "machines/esi/compiler/flow_graph.hpp"
#include "machines/esi/compiler/sum.hpp"

namespace minuend::esi::compiler {

/// Maps each RISC-V register to an ESI register. The runtime clobbers none of those, and callee-saved
/// registers map to callee-saved ones.
class RegisterMap {
public:
    /// ESI registers that a non-naked function's inline assembly names are not allocated.
    explicit RegisterMap(const FlowGraph& graph);

    /// 0 for the registers that are constants.
    std::uint8_t operator[](Register number) const { return mapping_[number]; }
    /// Rewrites a sum of RISC-V registers as a sum of ESI registers.
    Sum map(const Sum& sum) const;

private:
    std::array<std::uint8_t, reg::count> mapping_{};
};

} // namespace minuend::esi::compiler
