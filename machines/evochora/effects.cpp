#include "machines/evochora/effects.hpp"

#include <utility>

namespace minuend::evochora {

namespace {

/// Picks another opcode of the same length, so that the following instructions stay aligned.
Cell other_opcode(const Rules& rules, Op op, Random& random) {
    std::array<Op, op_count> others{};
    std::uint32_t count = 0;
    for (const Instruction& other : instruction_set) {
        if (other.op != op && rules[other.op].length == rules[op].length) {
            others[count++] = other.op;
        }
    }
    return opcode_cell(count == 0 ? op : others[random.below(count)]);
}

Cell miscopied(const Rules& rules, Cell cell, Random& random) {
    if (find_instruction(op_of(cell)) != nullptr) {
        return other_opcode(rules, op_of(cell), random);
    }
    const std::int64_t step = 1 + random.below(rules.copy_error_step);
    return Cell::of(cell.type(), cell.payload() + (random.below(2) == 0 ? step : -step), rules.payload_bits);
}

} // namespace

Failure write_cell(const SharedState& shared, Organism& organism, CellIndex index, Cell cell) {
    const Rules& rules = shared.rules;
    organism.energy -= rules.write_surcharge * std::abs(cell.payload());
    Cell content = shared.read(index, TransferKind::target);
    const bool is_vacant = content.empty();
    if (is_vacant) {
        const bool is_miscopied = rules.copy_error_rate > 0 && cell.type() != Type::energy &&
                                  organism.random.chance(rules.copy_error_rate);
        content = is_miscopied ? miscopied(rules, cell, organism.random) : cell;
        shared.write(index, content, organism.owner());
    }
    organism.writes.record(index, content);
    return is_vacant ? Failure::none : Failure::cell_occupied;
}

Cell take_cell(const SharedState& shared, Organism& organism, CellIndex index, Cell cell) {
    const Rules& rules = shared.rules;
    if (cell.type() == Type::energy) {
        const std::int64_t capacity = std::max<std::int64_t>(rules.max_energy - organism.energy, 0);
        cell = Cell::of(Type::energy, std::min<std::int64_t>(cell.payload(), capacity));
        organism.energy += cell.payload();
    } else if (cell.type() != Type::structure || shared.world.owner(index) != organism.owner()) {
        organism.energy -= rules.take_surcharge * std::abs(cell.payload());
    }
    shared.write(index, {}, no_owner);
    return cell;
}

Failure fork_child(const SharedState& shared, Organism& parent, ValueRef offset, ValueRef energy,
                   ValueRef direction) {
    if (!offset || !energy || !direction) {
        return Failure::no_register;
    }
    if (!offset.holds_vector() || !energy.holds_scalar() || !direction.holds_vector()) {
        return Failure::wrong_type;
    }
    const std::int64_t child_energy = energy.cell().payload();
    if (child_energy <= 0 || child_energy >= parent.energy) {
        return child_energy <= 0 ? Failure::out_of_range : Failure::too_little_energy;
    }
    if (shared.population.size() >= shared.rules.max_organisms) {
        return Failure::too_many_organisms;
    }
    const Torus& torus = shared.world.torus();
    const CellIndex birthplace = torus.moved(parent.ip, offset.vector(torus.axes()));
    parent.energy -= child_energy;
    Organism& child = shared.population.add_child(parent, birthplace, child_energy);
    child.turn(direction.vector(torus.axes()), torus);
    child.lineage.genome =
        parent.writes.transfer_ownership(shared.world, parent.owner(), child.owner(), birthplace);
    return Failure::none;
}

Failure enter_call(const SharedState& shared, Organism& organism, CellIndex return_to) {
    const unsigned axes = shared.world.torus().axes();
    const unsigned arguments = std::exchange(organism.arguments, 0);
    if (organism.frames.size() >= shared.rules.call_depth) {
        return Failure::calls_too_deep;
    }
    organism.frames.push_back({return_to, arguments != 0});
    for (std::uint32_t index = 0; index < procedure_bank.size; ++index) {
        organism.saved.push().copy(organism.registers[data_bank.size + index], axes);
    }
    for (std::uint32_t index = 0; index < formal_bank.size && arguments != 0; ++index) {
        organism.saved.push().copy(organism.formals[index], axes);
        if ((arguments >> index & 1) != 0) {
            organism.formals[index].copy(organism.formals[formal_bank.size + index], axes);
        }
    }
    return Failure::none;
}

CellIndex leave_call(const SharedState& shared, Organism& organism) {
    const unsigned axes = shared.world.torus().axes();
    const CallFrame frame = organism.frames.back();
    organism.frames.pop_back();
    for (std::uint32_t index = frame.keeps_formals ? formal_bank.size : 0; index-- > 0;) {
        organism.formals[formal_bank.size + index].copy(organism.formals[index], axes);
        organism.formals[index].copy(organism.saved.pop(), axes);
    }
    for (std::uint32_t index = procedure_bank.size; index-- > 0;) {
        organism.registers[data_bank.size + index].copy(organism.saved.pop(), axes);
    }
    return frame.return_to;
}

} // namespace minuend::evochora
