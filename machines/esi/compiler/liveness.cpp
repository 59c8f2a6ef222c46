#include "machines/esi/compiler/liveness.hpp"

#include <utility>

namespace minuend::esi::compiler {

namespace {

constexpr Register static_chain = 7;
constexpr RegisterSet passed_to_unknown = argument_registers | set_of(static_chain) | set_of(reg::sp);
constexpr RegisterSet returned = callee_saved | set_of(reg::a0) | set_of(reg::a1);

/// A worklist iteration to a fixed point. When `update` reports a change to an item, its dependants are
/// revisited.
template <typename Update>
void iterate(const std::vector<std::vector<std::uint32_t>>& dependants, const Update& update) {
    std::vector<std::uint32_t> pending(dependants.size());
    std::vector<bool> is_pending(dependants.size(), true);
    for (std::uint32_t item = 0; item < pending.size(); ++item) {
        pending[item] = item;
    }
    while (!pending.empty()) {
        const std::uint32_t item = pending.back();
        pending.pop_back();
        is_pending[item] = false;
        if (!update(item)) {
            continue;
        }
        for (const std::uint32_t dependant : dependants[item]) {
            if (!is_pending[dependant]) {
                is_pending[dependant] = true;
                pending.push_back(dependant);
            }
        }
    }
}

/// The caller-saved registers that each function or its callees write. With -fipa-ra a caller keeps values in
/// the others.
std::vector<RegisterSet> find_clobbers(const FlowGraph& graph, const std::vector<Operations>& code) {
    std::vector<RegisterSet> clobbers(graph.functions.size());
    std::vector<std::vector<std::uint32_t>> callers(graph.functions.size());
    std::vector<std::vector<std::uint32_t>> callees(graph.functions.size());
    for (BlockId id = 0; id < code.size(); ++id) {
        const Block& block = graph.blocks[id];
        for (const Operation& operation : code[id]) {
            clobbers[block.function] |= operation.writes() & caller_saved;
        }
        if (!block.is_reached) {
            continue;
        }
        if (block.exit == Exit::indirect_call) {
            clobbers[block.function] = caller_saved;
        } else if (block.exit == Exit::call || block.exit == Exit::jump) {
            callers[graph.blocks[block.target].function].push_back(block.function);
            callees[block.function].push_back(graph.blocks[block.target].function);
        }
    }
    iterate(callers, [&](std::uint32_t function) {
        const RegisterSet before = clobbers[function];
        for (const std::uint32_t callee : callees[function]) {
            clobbers[function] |= clobbers[callee];
        }
        return clobbers[function] != before;
    });
    return clobbers;
}

/// Backward dataflow analysis of live registers, across the whole program.
class Liveness {
public:
    Liveness(const FlowGraph& graph, const std::vector<Operations>& code)
        : graph_(graph), code_(code), clobbers_(find_clobbers(graph, code)), live_in_(code.size()),
          live_out_(code.size()) {}

    std::vector<RegisterSet> solve() {
        std::vector<std::vector<BlockId>> predecessors(code_.size());
        for (BlockId id = 0; id < code_.size(); ++id) {
            const Block& block = graph_.blocks[id];
            for (const BlockId next : block.successors) {
                predecessors[next].push_back(id);
            }
            if (block.exit == Exit::call) {
                predecessors[block.target].push_back(id);
            }
        }
        iterate(predecessors, [&](BlockId id) { return update(id); });
        return std::move(live_out_);
    }

private:
    bool update(BlockId id) {
        const Block& block = graph_.blocks[id];
        RegisterSet live = live_out_[id] = live_at_exit(block);
        for (std::size_t i = code_[id].size(); i-- > 0;) {
            live = live_before(code_[id][i], live);
        }
        // Inline words expect the arguments in ESI's registers, and may return by themselves.
        const Function& function = graph_.functions[block.function];
        if (function.has_inline_words && id == function.first_block) {
            live |= passed_to_unknown | callee_saved | set_of(reg::ra);
        }
        return std::exchange(live_in_[id], live) != live;
    }

    RegisterSet live_at_exit(const Block& block) const {
        RegisterSet after = set_of(reg::sp); // an interrupt handler may use the stack
        for (const BlockId next : block.successors) {
            after |= live_in_[next];
        }
        switch (block.exit) {
        case Exit::call:
            // The routines that save registers are called through t0, and follow no convention.
            return block.link != reg::ra
                       ? after | live_in_[block.target]
                       : (after & ~clobbers_[graph_.blocks[block.target].function]) | live_in_[block.target];
        case Exit::indirect_call: return (after & ~caller_saved) | passed_to_unknown | callee_saved;
        case Exit::indirect_jump: return after | passed_to_unknown | callee_saved | set_of(reg::ra);
        case Exit::return_jump: return returned | (block.link == reg::ra ? 0 : set_of(reg::ra));
        default: return after;
        }
    }

    const FlowGraph& graph_;
    const std::vector<Operations>& code_;
    std::vector<RegisterSet> clobbers_;
    std::vector<RegisterSet> live_in_;
    std::vector<RegisterSet> live_out_;
};

} // namespace

RegisterSet live_before(const Operation& operation, RegisterSet live_after) {
    return is_dead(operation, live_after) ? live_after
                                          : (live_after & ~operation.writes()) | operation.reads();
}

std::vector<RegisterSet> find_live_registers(const FlowGraph& graph, const std::vector<Operations>& code) {
    return Liveness(graph, code).solve();
}

} // namespace minuend::esi::compiler
