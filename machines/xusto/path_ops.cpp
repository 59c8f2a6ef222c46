#include "machines/xusto/path.hpp"

#include <algorithm>
#include <utility>

// No op tests for an empty stack. It reads the zeros that lie under the stack, and clamps `slot`.

namespace minuend::xusto {

namespace {

Op* run_next(Op* op, Value* slot, Value top, Value* floor, Frame& frame) {
    return op[1].run(op + 1, slot, top, floor, frame);
}

Op* leave_path(Op* op, Value* slot, Value top, Value* /*floor*/, Frame& frame) {
    *slot = top;
    frame.top_slot = slot;
    return op;
}

Op* run_branch(Op* op, Value* slot, Value top, Value* floor, Frame& frame) {
    frame.top_slot = std::max(slot - 1, floor);
    return top == 0 ? op + 1 : op + 2;
}

Op* run_push(Op* op, Value* slot, Value top, Value* floor, Frame& frame) {
    *slot = top;
    return run_next(op, slot + 1, op->operand, floor, frame);
}

Op* run_duplicate(Op* op, Value* slot, Value top, Value* floor, Frame& frame) {
    *slot = top;
    return run_next(op, slot + 1, top, floor, frame);
}

Op* run_drop(Op* op, Value* slot, Value /*top*/, Value* floor, Frame& frame) {
    slot = std::max(slot - 1, floor);
    return run_next(op, slot, *slot, floor, frame);
}

Op* run_swap(Op* op, Value* slot, Value top, Value* floor, Frame& frame) {
    const Value lower = slot[-1];
    slot = std::max(slot, floor + 2);
    slot[-1] = top;
    return run_next(op, slot, lower, floor, frame);
}

template <char instruction, Operands operands>
Op* run_operator(Op* op, Value* slot, Value top, Value* floor, Frame& frame) {
    const Value left = operands == Operands::stack ? slot[-1] : top;
    const Value right = operands == Operands::stack ? top : op->operand;
    if constexpr (operands == Operands::stack) {
        if (divides_by_zero(instruction, right)) {
            return leave_path(op, slot, top, floor, frame);
        }
        slot = std::max(slot - 1, floor + 1);
    } else if constexpr (operands == Operands::constant) {
        slot = std::max(slot, floor + 1);
    } else {
        *slot++ = top;
    }
    if constexpr (instruction == 'g') {
        const bool inside = ProgramSpace::holds(right, left);
        top = inside ? frame.cells[ProgramSpace::index_of(right, left)] : ProgramSpace::blank;
    } else {
        top = apply_binary(instruction, left, right);
    }
    return run_next(op, slot, top, floor, frame);
}

Op* run_store(Op* op, Value* slot, Value top, Value* floor, Frame& frame) {
    if (ProgramSpace::holds(top, slot[-1])) {
        const std::size_t index = ProgramSpace::index_of(top, slot[-1]);
        if (frame.on_a_path[index] != 0 && frame.cells[index] != slot[-2]) {
            return leave_path(op, slot, top, floor, frame);
        }
        frame.cells[index] = slot[-2];
    }
    slot = slot - floor > 3 ? slot - 3 : floor;
    return run_next(op, slot, *slot, floor, frame);
}

Op* run_set_portal(Op* op, Value* slot, Value top, Value* floor, Frame& frame) {
    *frame.portal = op->cursor.pointer;
    return run_next(op, slot, top, floor, frame);
}

template <LineConsole::Register to, Handler then>
Op* run_print(Op* op, Value* slot, Value top, Value* floor, Frame& frame) {
    const Counters at_start = *frame.counters;
    *frame.counters = {at_start.instructions + op->steps, at_start.cycles + op->steps};
    frame.console->write(to, static_cast<Word>(top));
    *frame.counters = at_start;
    return then(op, slot, top, floor, frame);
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

Handler push_handler() {
    return run_push;
}

Handler branch_handler() {
    return run_branch;
}

Handler leave_handler() {
    return leave_path;
}

} // namespace minuend::xusto
