#pragma once

#include "machines/evochora/arithmetic.hpp"
#include "machines/evochora/fetcher.hpp"

namespace minuend::evochora {

/// Executes one instruction of one organism. Both engines use it; it is a header so that they can inline it.
class Execution {
public:
    Execution(const TickContext& context, InstructionCells& buffer, Organism& organism, Op op)
        : context_(context), organism_(organism), op_(op),
          fetcher_(context, buffer, organism, context.rules[op].length) {}

    void run() {
        organism_.energy -= rules()[op_].cost;
        if (const Failure failure = perform(); failure != Failure::none) [[unlikely]] {
            organism_.energy -= rules().failure_penalty;
            organism_.last_failure = failure;
            ++organism_.failures;
        }
        if (organism_.is_alive()) [[likely]] {
            organism_.ip = fetcher_.next();
        } else {
            organism_.ip = fetcher_.has_jumped() ? fetcher_.next() : organism_.ip;
            organism_.steps_to_edge = 0;
            context_.shared.population.note_death();
        }
    }

private:
    using enum Failure;
    /// The cell that an operand points to, or the failure to compute it.
    struct Target {
        CellIndex index = 0;
        Failure failure = none;
    };

    Failure perform();

    const Rules& rules() const { return context_.rules; }
    const Torus& torus() const { return context_.world.torus(); }
    unsigned axes() const { return context_.axes; }
    Values& stack() const { return organism_.stack; }
    Cell wrapped(Type type, std::int64_t payload) const {
        return Cell::of(type, payload, rules().payload_bits);
    }

    // Operands. Cells are numbered from the opcode.

    ValueRef reg(unsigned cell) const { return organism_.find_register(fetcher_.cell(cell).payload()); }
    Target by_cells(CellIndex from, unsigned first) const {
        return {torus().moved_by(from, axes(),
                                 [&](unsigned axis) { return fetcher_.cell(first + axis).payload(); })};
    }
    Target by_value(CellIndex from, ValueRef vector, Failure if_missing) const {
        if (!vector.holds_vector()) {
            return {.failure = vector ? wrong_type : if_missing};
        }
        return {torus().moved_by(from, axes(), [&](unsigned axis) { return vector.vector(axes())[axis]; })};
    }
    Target by_register(CellIndex from, unsigned cell) const { return by_value(from, reg(cell), no_register); }
    Target by_stack(CellIndex from) const { return by_value(from, stack().pop(), stack_empty); }

    // Moving values

    static Failure set(ValueRef to, Cell cell) {
        if (!to) {
            return no_register;
        }
        to.set(cell);
        return none;
    }
    template <typename Component>
    Failure set_vector(ValueRef to, const Component& component) const {
        if (!to) {
            return Failure::no_register;
        }
        to.set_vector(axes(), component);
        return Failure::none;
    }
    Failure set_difference(CellIndex to, CellIndex from) const {
        return set_vector(reg(1), [&](unsigned axis) {
            return static_cast<std::int32_t>(torus().coordinate(to, axis) - torus().coordinate(from, axis));
        });
    }
    Failure copy(ValueRef to, ValueRef from) const {
        if (!to || !from) {
            return no_register;
        }
        to.copy(from, axes());
        return none;
    }
    Failure copy_register() const {
        const std::int32_t to = fetcher_.cell(1).payload();
        if (argument_bank.holds(to)) [[unlikely]] {
            organism_.arguments |= 1U << argument_bank.index_of(to);
        }
        return copy(reg(1), reg(2));
    }

    // The data stack

    bool is_stack_full() const { return stack().size() >= rules().stack_depth; }
    Failure push(Cell cell) const { return is_stack_full() ? stack_full : set(stack().push(), cell); }
    Failure push_register() const {
        const ValueRef from = reg(1);
        return !from ? no_register : is_stack_full() ? stack_full : copy(stack().push(), from);
    }
    Failure duplicate() const {
        if (stack().empty() || is_stack_full()) {
            return stack().empty() ? stack_empty : stack_full;
        }
        const ValueRef top = stack().push();
        return copy(top, stack().from_top(1));
    }
    Failure raise(std::uint32_t depth) const {
        if (stack().size() <= depth) {
            return stack_empty;
        }
        stack().raise(depth);
        return none;
    }

    // Arithmetic

    Failure with_scalar(Operation operation, ValueRef left, Cell right) const {
        if (!left.holds_scalar()) {
            return left ? wrong_type : no_register;
        }
        const Cell cell = left.cell();
        const Failure failure = check_operands(operation, cell, right.payload());
        if (failure == none) {
            left.set(wrapped(cell.type(),
                             calculate(operation, cell.payload(), right.payload(), rules().payload_bits)));
        }
        return failure;
    }
    Failure with_literal(Operation operation) const {
        return with_scalar(operation, reg(1), fetcher_.cell(2));
    }
    Failure with_register(Operation operation) const {
        const ValueRef left = reg(1);
        const ValueRef right = reg(2);
        if (!left || !right) {
            return no_register;
        }
        return left.cell().type() == right.cell().type() ? with_scalar(operation, left, right.cell())
                                                         : wrong_type;
    }
    Failure with_stack(Operation operation) const {
        const ValueRef top = stack().pop();
        const ValueRef second = stack().pop();
        if (!second || !top.holds_scalar() || !second.holds_scalar()) {
            return second ? wrong_type : stack_empty;
        }
        // The result takes the type of `left`. For a commutative operation, that is the top of the stack.
        const ValueRef left = commutes(operation) ? top : second;
        const ValueRef right = commutes(operation) ? second : top;
        const Failure failure = with_scalar(operation, left, right.cell());
        return failure == none ? push(left.cell()) : failure;
    }
    Failure invert(ValueRef value) const {
        return with_scalar(Operation::bit_xor, value, Cell::of(Type::data, -1));
    }
    Failure invert_top() const {
        const ValueRef top = stack().pop();
        return !top ? stack_empty : invert(top) == none ? push(top.cell()) : wrong_type;
    }
    Failure randomise(ValueRef bound) const {
        if (!bound.holds_scalar()) {
            return bound ? wrong_type : no_register;
        }
        const std::int32_t count = bound.cell().payload();
        bound.set(Cell::of(bound.cell().type(),
                           count > 0 ? organism_.random.below(static_cast<std::uint32_t>(count)) : 0));
        return count > 0 ? none : out_of_range;
    }

    // Conditions and jumps

    Failure skip_unless(bool holds, Failure failure = none) {
        if (!holds) {
            fetcher_.skip();
        }
        return failure;
    }
    Failure test_cells(Relation relation, Cell left, Cell right) {
        const bool fits = relation == Relation::same_type || (left.is_scalar() && right.is_scalar());
        return skip_unless(fits && relates(relation, left, right), fits ? none : wrong_type);
    }
    Failure test_values(Relation relation, ValueRef left, ValueRef right) {
        if (!left || !right) {
            return skip_unless(false, no_register);
        }
        if (relation == Relation::equal && left.holds_vector() && right.holds_vector()) {
            return skip_unless(std::ranges::equal(left.vector(axes()), right.vector(axes())));
        }
        return test_cells(relation, left.cell(), right.cell());
    }
    Failure test_registers(Relation relation) { return test_values(relation, reg(1), reg(2)); }
    Failure test_literal(Relation relation) {
        const ValueRef left = reg(1);
        return left ? test_cells(relation, left.cell(), fetcher_.cell(2)) : skip_unless(false, no_register);
    }
    Failure test_stack(Relation relation) {
        const ValueRef top = stack().pop();
        const ValueRef second = stack().pop();
        return second ? test_values(relation, top, second) : stack_empty;
    }
    Failure jump(Target target) {
        if (target.failure == none) {
            fetcher_.jump(target.index);
        }
        return target.failure;
    }
    Failure call() {
        const Failure failure = enter_call(context_.shared, organism_, fetcher_.next());
        jump(by_cells(organism_.ip, 1));
        return failure;
    }
    Failure turn(ValueRef direction) const {
        if (!direction.holds_vector()) {
            return direction ? wrong_type : no_register;
        }
        if (!is_unit(direction.vector(axes()))) {
            return not_a_direction;
        }
        organism_.turn(direction.vector(axes()), torus());
        return none;
    }

    // The world

    /// Sets `cell` on success.
    Failure read(Target target, bool takes, Cell& cell) const {
        if (target.failure != none) {
            return target.failure;
        }
        organism_.prefetch_hint = target.index;
        cell = context_.read(target.index, TransferKind::source);
        if (takes && cell.empty()) {
            return cell_empty;
        }
        cell = takes ? take_cell(context_.shared, organism_, target.index, cell) : cell;
        return none;
    }
    Failure read_to_register(Target target, bool takes) const {
        const ValueRef to = reg(1);
        Cell cell;
        const Failure failure = to ? read(target, takes, cell) : no_register;
        return failure == none ? set(to, cell) : failure;
    }
    Failure read_to_stack(bool takes) const {
        Cell cell;
        const Failure failure = read(by_stack(organism_.dp), takes, cell);
        return failure == none ? push(cell) : failure;
    }
    Failure write(ValueRef value, Target target) const {
        if (target.failure != none) {
            return target.failure;
        }
        if (!value.holds_scalar()) {
            return value ? wrong_type : no_register;
        }
        return write_cell(context_.shared, organism_, target.index, value.cell());
    }
    Failure write_from_stack() const {
        const ValueRef value = stack().pop();
        return write(value, by_stack(organism_.dp));
    }
    Failure move_dp(Target target) const {
        if (target.failure != none) {
            return target.failure;
        }
        if (!context_.read(target.index, TransferKind::source).empty()) {
            return cell_occupied;
        }
        organism_.dp = target.index;
        return none;
    }

    const TickContext& context_;
    Organism& organism_;
    Op op_;
    Fetcher fetcher_;
};

inline Failure Execution::perform() {
    using enum Operation;
    using enum Relation;
    const CellIndex ip = organism_.ip;
    const CellIndex dp = organism_.dp;
    switch (op_) {
    case "NOP"_op: return none;
    case "SETI"_op: return set(reg(1), fetcher_.cell(2));
    case "SETR"_op: return copy_register();
    case "SETV"_op:
        return set_vector(reg(1), [&](unsigned axis) { return fetcher_.cell(2 + axis).payload(); });

    case "PUSH"_op: return push_register();
    case "PUSI"_op: return push(fetcher_.cell(1));
    case "POP"_op: return stack().empty() ? stack_empty : copy(reg(1), stack().pop());
    case "DUP"_op: return duplicate();
    case "DROP"_op: return stack().pop() ? none : stack_empty;
    case "SWAP"_op: return raise(1);
    case "ROT"_op: return raise(2);

    case "ADDR"_op: return with_register(add);
    case "ADDI"_op: return with_literal(add);
    case "ADDS"_op: return with_stack(add);
    case "SUBR"_op: return with_register(subtract);
    case "SUBI"_op: return with_literal(subtract);
    case "SUBS"_op: return with_stack(subtract);
    case "MULR"_op: return with_register(multiply);
    case "MULI"_op: return with_literal(multiply);
    case "MULS"_op: return with_stack(multiply);
    case "DIVR"_op: return with_register(divide);
    case "DIVI"_op: return with_literal(divide);
    case "DIVS"_op: return with_stack(divide);
    case "MODR"_op: return with_register(remainder);
    case "MODI"_op: return with_literal(remainder);
    case "MODS"_op: return with_stack(remainder);
    case "NADR"_op: return with_register(nand);
    case "NADI"_op: return with_literal(nand);
    case "NADS"_op: return with_stack(nand);
    case "ANDR"_op: return with_register(bit_and);
    case "ANDI"_op: return with_literal(bit_and);
    case "ANDS"_op: return with_stack(bit_and);
    case "ORR"_op: return with_register(bit_or);
    case "ORI"_op: return with_literal(bit_or);
    case "ORS"_op: return with_stack(bit_or);
    case "XORR"_op: return with_register(bit_xor);
    case "XORI"_op: return with_literal(bit_xor);
    case "XORS"_op: return with_stack(bit_xor);
    case "SHLI"_op: return with_literal(shift_left);
    case "SHLS"_op: return with_stack(shift_left);
    case "SHRI"_op: return with_literal(shift_right);
    case "SHRS"_op: return with_stack(shift_right);
    case "NOT"_op: return invert(reg(1));
    case "NOTS"_op: return invert_top();

    case "IFR"_op: return test_registers(equal);
    case "IFI"_op: return test_literal(equal);
    case "IFS"_op: return test_stack(equal);
    case "GTR"_op: return test_registers(greater);
    case "GTI"_op: return test_literal(greater);
    case "GTS"_op: return test_stack(greater);
    case "LTR"_op: return test_registers(less);
    case "LTI"_op: return test_literal(less);
    case "LTS"_op: return test_stack(less);
    case "IFTR"_op: return test_registers(same_type);
    case "IFTI"_op: return test_literal(same_type);
    case "IFTS"_op: return test_stack(same_type);

    case "JMPI"_op: return jump(by_cells(ip, 1));
    case "JMPR"_op: return jump(by_register(ip, 1));
    case "JMPS"_op: return jump(by_stack(ip));
    case "CALL"_op: return call();
    case "RET"_op:
        return organism_.frames.empty() ? no_caller : jump({leave_call(context_.shared, organism_)});

    case "PEEK"_op: return read_to_register(by_register(dp, 2), rules().peek_takes);
    case "PEKI"_op: return read_to_register(by_cells(dp, 2), rules().peek_takes);
    case "PEKS"_op: return read_to_stack(rules().peek_takes);
    case "SCAN"_op: return read_to_register(by_register(dp, 2), false);
    case "SCNI"_op: return read_to_register(by_cells(dp, 2), false);
    case "SCNS"_op: return read_to_stack(false);
    case "POKE"_op: return write(reg(1), by_register(dp, 2));
    case "POKI"_op: return write(reg(1), by_cells(dp, 2));
    case "POKS"_op: return write_from_stack();
    case "SEEK"_op: return move_dp(by_register(dp, 1));
    case "SEKI"_op: return move_dp(by_cells(dp, 1));
    case "SEKS"_op: return move_dp(by_stack(dp));

    case "SYNC"_op: organism_.dp = ip; return none;
    case "TURN"_op: return turn(reg(1));
    case "POS"_op: return set_difference(ip, organism_.birthplace);
    case "DIFF"_op: return set_difference(dp, ip);
    case "NRG"_op: return set(reg(1), wrapped(Type::data, organism_.energy));
    case "NRGS"_op: return push(wrapped(Type::data, organism_.energy));
    case "RAND"_op: return randomise(reg(1));
    case "FORK"_op: return fork_child(context_.shared, organism_, reg(1), reg(2), reg(3));
    default: return no_instruction;
    }
}

} // namespace minuend::evochora
