#pragma once

#include "machines/evochora/arithmetic.hpp"
#include "machines/evochora/cursor.hpp"

namespace minuend::evochora {

/// One instruction of one organism. It is all in this header so that a tick can inline it.
class Execution {
public:
    Execution(const Surroundings& around, Cursor::Buffer& buffer, Organism& organism, Op op)
        : around_(around), organism_(organism), op_(op),
          cursor_(around, buffer, organism, around.rules[op].length) {}

    void run() {
        organism_.energy -= rules()[op_].cost;
        if (const Failure failure = perform(); failure != Failure::none) [[unlikely]] {
            organism_.energy -= rules().failure_penalty;
            organism_.last_failure = failure;
            ++organism_.failures;
        }
        if (organism_.is_alive()) [[likely]] {
            organism_.ip = cursor_.next();
        } else {
            organism_.ip = cursor_.has_jumped() ? cursor_.next() : organism_.ip;
            organism_.room = 0;
            around_.habitat.population.note_death();
        }
    }

private:
    using enum Failure;
    /// A cell that an instruction is aimed at, or why there is none.
    struct Target {
        Site site = 0;
        Failure failure = none;
    };

    Failure perform();

    const Rules& rules() const { return around_.rules; }
    const Torus& torus() const { return around_.world.torus(); }
    unsigned axes() const { return around_.axes; }
    Values& stack() const { return organism_.stack; }
    Cell wrapped(Type type, std::int64_t payload) const {
        return Cell::of(type, payload, rules().payload_bits);
    }

    // Operands. Cells are numbered from the opcode.

    Slot reg(unsigned cell) const { return organism_.find_register(cursor_.cell(cell).payload()); }
    Target by_cells(Site from, unsigned first) const {
        return {torus().moved_by(from, axes(),
                                 [&](unsigned axis) { return cursor_.cell(first + axis).payload(); })};
    }
    Target by_slot(Site from, Slot vector, Failure if_missing) const {
        if (!vector.holds_vector()) {
            return {.failure = vector ? wrong_type : if_missing};
        }
        return {torus().moved_by(from, axes(), [&](unsigned axis) { return vector.vector(axes())[axis]; })};
    }
    Target by_register(Site from, unsigned cell) const { return by_slot(from, reg(cell), no_register); }
    Target by_stack(Site from) const { return by_slot(from, stack().pop(), stack_empty); }

    // Moving values

    static Failure set(Slot to, Cell cell) {
        if (!to) {
            return no_register;
        }
        to.set(cell);
        return none;
    }
    template <typename Component>
    Failure set_vector(Slot to, const Component& component) const {
        if (!to) {
            return Failure::no_register;
        }
        to.set_vector(axes(), component);
        return Failure::none;
    }
    Failure set_difference(Site to, Site from) const {
        return set_vector(reg(1), [&](unsigned axis) {
            return static_cast<std::int32_t>(torus().coordinate(to, axis) - torus().coordinate(from, axis));
        });
    }
    Failure copy(Slot to, Slot from) const {
        if (!to || !from) {
            return no_register;
        }
        to.copy(from, axes());
        return none;
    }
    Failure copy_register() const {
        const std::int32_t to = cursor_.cell(1).payload();
        if (argument_bank.holds(to)) [[unlikely]] {
            organism_.arguments |= 1U << argument_bank.index_of(to);
        }
        return copy(reg(1), reg(2));
    }

    // The data stack

    bool is_stack_full() const { return stack().size() >= rules().stack_depth; }
    Failure push(Cell cell) const { return is_stack_full() ? stack_full : set(stack().push(), cell); }
    Failure push_register() const {
        const Slot from = reg(1);
        return !from ? no_register : is_stack_full() ? stack_full : copy(stack().push(), from);
    }
    Failure duplicate() const {
        if (stack().empty() || is_stack_full()) {
            return stack().empty() ? stack_empty : stack_full;
        }
        const Slot top = stack().push();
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

    Failure with_scalar(Operation operation, Slot left, Cell right) const {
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
        return with_scalar(operation, reg(1), cursor_.cell(2));
    }
    Failure with_register(Operation operation) const {
        const Slot left = reg(1);
        const Slot right = reg(2);
        if (!left || !right) {
            return no_register;
        }
        return left.cell().type() == right.cell().type() ? with_scalar(operation, left, right.cell())
                                                         : wrong_type;
    }
    Failure with_stack(Operation operation) const {
        const Slot top = stack().pop();
        const Slot second = stack().pop();
        if (!second || !top.holds_scalar() || !second.holds_scalar()) {
            return second ? wrong_type : stack_empty;
        }
        // The result has the type of its first operand, which is the top wherever the order is free.
        const Slot left = commutes(operation) ? top : second;
        const Slot right = commutes(operation) ? second : top;
        const Failure failure = with_scalar(operation, left, right.cell());
        return failure == none ? push(left.cell()) : failure;
    }
    Failure invert(Slot value) const {
        return with_scalar(Operation::differ, value, Cell::of(Type::data, -1));
    }
    Failure invert_top() const {
        const Slot top = stack().pop();
        return !top ? stack_empty : invert(top) == none ? push(top.cell()) : wrong_type;
    }
    Failure randomise(Slot bound) const {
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
            cursor_.skip(rules());
        }
        return failure;
    }
    Failure test_cells(Relation relation, Cell left, Cell right) {
        const bool fits = relation == Relation::same_type || (left.is_scalar() && right.is_scalar());
        return skip_unless(fits && relates(relation, left, right), fits ? none : wrong_type);
    }
    Failure test_slots(Relation relation, Slot left, Slot right) {
        if (!left || !right) {
            return skip_unless(false, no_register);
        }
        if (relation == Relation::equal && left.holds_vector() && right.holds_vector()) {
            return skip_unless(std::ranges::equal(left.vector(axes()), right.vector(axes())));
        }
        return test_cells(relation, left.cell(), right.cell());
    }
    Failure test_registers(Relation relation) { return test_slots(relation, reg(1), reg(2)); }
    Failure test_literal(Relation relation) {
        const Slot left = reg(1);
        return left ? test_cells(relation, left.cell(), cursor_.cell(2)) : skip_unless(false, no_register);
    }
    Failure test_stack(Relation relation) {
        const Slot top = stack().pop();
        const Slot second = stack().pop();
        return second ? test_slots(relation, top, second) : stack_empty;
    }
    Failure jump(Target target) {
        if (target.failure == none) {
            cursor_.jump(target.site);
        }
        return target.failure;
    }
    Failure call() {
        const Failure failure = enter_call(around_.habitat, organism_, cursor_.next());
        jump(by_cells(organism_.ip, 1));
        return failure;
    }
    Failure turn(Slot direction) const {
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

    /// Fills in `cell` unless it fails.
    Failure read(Target target, bool takes, Cell& cell) const {
        if (target.failure != none) {
            return target.failure;
        }
        organism_.last_read = target.site;
        cell = around_.cells[target.site];
        if (takes && cell.empty()) {
            return cell_empty;
        }
        cell = takes ? take_cell(around_.habitat, organism_, target.site) : cell;
        return none;
    }
    Failure read_to_register(Target target, bool takes) const {
        const Slot to = reg(1);
        Cell cell;
        const Failure failure = to ? read(target, takes, cell) : no_register;
        return failure == none ? set(to, cell) : failure;
    }
    Failure read_to_stack(bool takes) const {
        Cell cell;
        const Failure failure = read(by_stack(organism_.dp), takes, cell);
        return failure == none ? push(cell) : failure;
    }
    Failure write(Slot value, Target target) const {
        if (target.failure != none) {
            return target.failure;
        }
        if (!value.holds_scalar()) {
            return value ? wrong_type : no_register;
        }
        return write_cell(around_.habitat, organism_, target.site, value.cell());
    }
    Failure write_from_stack() const {
        const Slot value = stack().pop();
        return write(value, by_stack(organism_.dp));
    }
    Failure move_dp(Target target) const {
        if (target.failure != none) {
            return target.failure;
        }
        if (!around_.cells[target.site].empty()) {
            return cell_occupied;
        }
        organism_.dp = target.site;
        return none;
    }

    const Surroundings& around_;
    Organism& organism_;
    Op op_;
    Cursor cursor_;
};

inline Failure Execution::perform() {
    using enum Operation;
    using enum Relation;
    const Site ip = organism_.ip;
    const Site dp = organism_.dp;
    switch (op_) {
    case Op::nop: return none;
    case Op::seti: return set(reg(1), cursor_.cell(2));
    case Op::setr: return copy_register();
    case Op::setv: return set_vector(reg(1), [&](unsigned axis) { return cursor_.cell(2 + axis).payload(); });

    case Op::push: return push_register();
    case Op::pusi: return push(cursor_.cell(1));
    case Op::pop: return stack().empty() ? stack_empty : copy(reg(1), stack().pop());
    case Op::dup: return duplicate();
    case Op::drop: return stack().pop() ? none : stack_empty;
    case Op::swap: return raise(1);
    case Op::rot: return raise(2);

    case Op::addr: return with_register(add);
    case Op::addi: return with_literal(add);
    case Op::adds: return with_stack(add);
    case Op::subr: return with_register(subtract);
    case Op::subi: return with_literal(subtract);
    case Op::subs: return with_stack(subtract);
    case Op::mulr: return with_register(multiply);
    case Op::muli: return with_literal(multiply);
    case Op::muls: return with_stack(multiply);
    case Op::divr: return with_register(divide);
    case Op::divi: return with_literal(divide);
    case Op::divs: return with_stack(divide);
    case Op::modr: return with_register(remainder);
    case Op::modi: return with_literal(remainder);
    case Op::mods: return with_stack(remainder);
    case Op::nadr: return with_register(nand);
    case Op::nadi: return with_literal(nand);
    case Op::nads: return with_stack(nand);
    case Op::andr: return with_register(both);
    case Op::andi: return with_literal(both);
    case Op::ands: return with_stack(both);
    case Op::orr: return with_register(either);
    case Op::ori: return with_literal(either);
    case Op::ors: return with_stack(either);
    case Op::xorr: return with_register(differ);
    case Op::xori: return with_literal(differ);
    case Op::xors: return with_stack(differ);
    case Op::shli: return with_literal(shift_left);
    case Op::shls: return with_stack(shift_left);
    case Op::shri: return with_literal(shift_right);
    case Op::shrs: return with_stack(shift_right);
    case Op::notr: return invert(reg(1));
    case Op::nots: return invert_top();

    case Op::ifr: return test_registers(equal);
    case Op::ifi: return test_literal(equal);
    case Op::ifs: return test_stack(equal);
    case Op::gtr: return test_registers(greater);
    case Op::gti: return test_literal(greater);
    case Op::gts: return test_stack(greater);
    case Op::ltr: return test_registers(less);
    case Op::lti: return test_literal(less);
    case Op::lts: return test_stack(less);
    case Op::iftr: return test_registers(same_type);
    case Op::ifti: return test_literal(same_type);
    case Op::ifts: return test_stack(same_type);

    case Op::jmpi: return jump(by_cells(ip, 1));
    case Op::jmpr: return jump(by_register(ip, 1));
    case Op::jmps: return jump(by_stack(ip));
    case Op::call: return call();
    case Op::ret:
        return organism_.frames.empty() ? no_caller : jump({leave_call(around_.habitat, organism_)});

    case Op::peek: return read_to_register(by_register(dp, 2), rules().peek_takes);
    case Op::peki: return read_to_register(by_cells(dp, 2), rules().peek_takes);
    case Op::peks: return read_to_stack(rules().peek_takes);
    case Op::scan: return read_to_register(by_register(dp, 2), false);
    case Op::scni: return read_to_register(by_cells(dp, 2), false);
    case Op::scns: return read_to_stack(false);
    case Op::poke: return write(reg(1), by_register(dp, 2));
    case Op::poki: return write(reg(1), by_cells(dp, 2));
    case Op::poks: return write_from_stack();
    case Op::seek: return move_dp(by_register(dp, 1));
    case Op::seki: return move_dp(by_cells(dp, 1));
    case Op::seks: return move_dp(by_stack(dp));

    case Op::sync: organism_.dp = ip; return none;
    case Op::turn: return turn(reg(1));
    case Op::pos: return set_difference(ip, organism_.birthplace);
    case Op::diff: return set_difference(dp, ip);
    case Op::nrg: return set(reg(1), wrapped(Type::data, organism_.energy));
    case Op::nrgs: return push(wrapped(Type::data, organism_.energy));
    case Op::rand: return randomise(reg(1));
    case Op::fork: return fork_child(around_.habitat, organism_, reg(1), reg(2), reg(3));
    default: return no_instruction;
    }
}

} // namespace minuend::evochora
