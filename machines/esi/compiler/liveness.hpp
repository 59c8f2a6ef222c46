#pragma once

#include "machines/esi/compiler/flow_graph.hpp"
#include "machines/esi/compiler/operation.hpp"

namespace minuend::esi::compiler {

/// For each block, the registers that may still be read once its last operation has taken its operands.
std::vector<RegisterSet> find_live_registers(const FlowGraph& graph, const std::vector<Operations>& code);

/// The registers that are live before `operation`, given those that are live after it.
RegisterSet live_before(const Operation& operation, RegisterSet live_after);

inline bool is_dead(const Operation& operation, RegisterSet live_after) {
    return !operation.has_effect() && (operation.writes() & live_after) == 0;
}

} // namespace minuend::esi::compiler
