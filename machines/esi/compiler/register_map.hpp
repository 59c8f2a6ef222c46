#pragma once

#include "machines/esi/compiler/flow_graph.hpp"
#include "machines/esi/compiler/sum.hpp"

namespace minuend::esi::compiler {

/// Which word of ESI's register file holds each RISC-V register. None is one that the runtime changes, and
/// those that a C function keeps are among those that an ESI function keeps.
class RegisterMap {
public:
    /// A word that an ordinary function's inline assembly names is left to it.
    explicit RegisterMap(const FlowGraph& graph);

    /// 0 for the registers that are constants.
    std::uint8_t operator[](Register number) const { return cells_[number]; }
    /// The same sum, of words.
    Sum place(const Sum& sum) const;

private:
    std::array<std::uint8_t, reg::count> cells_{};
};

} // namespace minuend::esi::compiler
