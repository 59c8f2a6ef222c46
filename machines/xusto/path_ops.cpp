#include "machines/xusto/path.hpp"

#include <algorithm>
#include <utility>

// No op tests for an empty stack: each reads the zeros under the stack, and clamps `slot`.

namespace minuend::xusto {

namespace {

Op* run_next(Op* op, Value* slot, Value top, Value* floor, PathState& state) {
    return op[1].run(op + 1, slot, top, floor, state);
}

Op* run_duplicate(Op* op, Value* slot, Value top, Value* floor, PathState& state) {
    *slot = top;
    return run_next(op, slot + 1, top, floor, state);
}

Op* run_drop(Op* op, Value* slot, Value /*top*/, Value* floor, PathState& state) {
    slot = std::max(slot - 1, floor);
    return run_next(op, slot, *slot, floor, state);
}

Op* run_swap(Op* op, Value* slot, Value top, Value* floor, PathState& state) {
    const Value lower = slot[-1];
    slot = std::max(slot, floor + 2);
    slot[-1] = top;
    return run_next(op, slot, lower, floor, state);
}

template <char instruction, Operands operands>
Op* run_operator(Op* op, Value* slot, Value top, Value* floor, PathState& state) {
    const Value left = operands == Operands::stack ? slot[-1] : top;
    const Value right = operands == Operands::stack ? top : op->operand;
    if constexpr (operands == Operands::stack) {
        if (divides_by_zero(instruction, right)) {
            return leave_path(op, slot, top, floor, state);
        }
        slot = std::max(slot - 1, floor + 1);
    } else if constexpr (operands == Operands::constant) {
        slot = std::max(slot, floor + 1);
    } else {
        *slot++ = top;
    }
    if constexpr (instruction == 'g') {
        const bool inside = ProgramSpace::holds(right, left);
        top = inside ? state.cells[ProgramSpace::index_of(right, left)] : ProgramSpace::blank;
    } else {
        top = apply_binary(instruction, left, right);
    }
    return run_next(op, slot, top, floor, state);
}

Op* run_store(Op* op, Value* slot, Value top, Value* floor, PathState& state) {
    if (ProgramSpace::holds(top, slot[-1])) {
        const std::size_t index = ProgramSpace::index_of(top, slot[-1]);
        if (state.cached[index] != 0 && state.cells[index] != slot[-2]) {
            return leave_path(op, slot, top, floor, state);
        }
        state.cells[index] = slot[-2];
    }
    slot = slot - floor > 3 ? slot - 3 : floor;
    return run_next(op, slot, *slot, floor, state);
}

Op* run_set_portal(Op* op, Value* slot, Value top, Value* floor, PathState& state) {
    *state.portal = op->ip.position;
    return run_next(op, slot, top, floor, state);
}

template <LineConsole::Register to, Handler then>
Op* run_print(Op* op, Value* slot, Value top, Value* floor, PathState& state) {
    const Counters at_start = *state.counters;
    *state.counters = {at_start.instructions + op->steps, at_start.cycles + op->steps};
    state.console->write(to, static_cast<Word>(top));
    *state.counters = at_start;
    return then(op, slot, top, floor, state);
}

template <char instruction>
Handler handler_with(Operands operands) {
    switch (operands) {
    case Operands::stack: return run_operator<instruction, Operands::stack>;
    case Operands::constant: return run_operator<instruction, Operands::constant>;
    default: return run_operator<instruction, Operands::copy_and_constant>;
    }
}

template <std::size_t... index>
Handler binary_handler(Value instruction, Operands operands, std::index_sequence<index...> /*all*/) {
    const Handler handlers[] = {handler_with<binary_operators[index]>(operands)...};
    return handlers[binary_operators.find(static_cast<char>(instruction))];
}

} // namespace

Handler operator_handler(Value instruction, Operands operands) {
    return instruction == 'g'
               ? handler_with<'g'>(operands)
               : binary_handler(instruction, operands, std::make_index_sequence<binary_operators.size()>());
}

Handler instruction_handler(Value instruction) {
    switch (instruction) {
    case 'D': return run_duplicate;
    case 'S': return run_swap;
    case 'P': return run_drop;
    case 'm': return run_store;
    case '#': return run_set_portal;
    case '[': return run_print<LineConsole::number, run_drop>;
    case ']': return run_print<LineConsole::character, run_drop>;
    case '{': return run_print<LineConsole::number, run_next>;
    case '}': return run_print<LineConsole::character, run_next>;
    default: return nullptr;
    }
}

Op* leave_path(Op* op, Value* slot, Value top, Value* /*floor*/, PathState& state) {
    *slot = top;
    state.top_slot = slot;
    return op;
}

Op* run_branch(Op* op, Value* slot, Value top, Value* floor, PathState& state) {
    state.top_slot = std::max(slot - 1, floor);
    return top == 0 ? op + 1 : op + 2;
}

Op* run_push(Op* op, Value* slot, Value top, Value* floor, PathState& state) {
    *slot = top;
    return run_next(op, slot + 1, op->operand, floor, state);
}

Op* run_checked_get(Op* op, Value* slot, Value top, Value* floor, PathState& state) {
    const bool needs_bus =
        ProgramSpace::holds(top, slot[-1]) && state.uncacheable[ProgramSpace::index_of(top, slot[-1])] != 0;
    return (needs_bus ? leave_path : run_operator<'g', Operands::stack>)(op, slot, top, floor, state);
}

} // namespace minuend::xusto
