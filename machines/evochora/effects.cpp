#include "machines/evochora/effects.hpp"

#include <utility>

namespace minuend::evochora {

namespace {

/// An opcode becomes another of the same length, so that the code after it still reads as before.
Cell other_opcode(const Rules& rules, Op op, Random& random) {
    std::array<Op, op_count> others{};
    std::uint32_t count = 0;
    for (const Instruction& other : instruction_set()) {
        if (other.op != op && rules[other.op].length == rules[op].length) {
            others[count++] = other.op;
        }
    }
    return Cell::of(Type::code, static_cast<std::int64_t>(count == 0 ? op : others[random.below(count)]));
}

Cell miscopied(const Rules& rules, Cell cell, Random& random) {
    if (find_instruction(op_of(cell)) != nullptr) {
        return other_opcode(rules, op_of(cell), random);
    }
    const std::int64_t step = 1 + random.below(rules.copy_error_step);
    return Cell::of(cell.type(), cell.payload() + (random.below(2) == 0 ? step : -step), rules.payload_bits);
}

} // namespace

Failure write_cell(const Habitat& habitat, Organism& organism, Site site, Cell cell) {
    const Rules& rules = habitat.rules;
    World& world = habitat.world;
    organism.energy -= rules.write_surcharge * std::abs(cell.payload());
    const bool is_vacant = world.at(site).empty();
    if (is_vacant) {
        const bool errs = rules.copy_error_rate > 0 && cell.type() != Type::energy &&
                          organism.random.chance(rules.copy_error_rate);
        world.put(site, errs ? miscopied(rules, cell, organism.random) : cell, organism.owner());
    }
    organism.brood.record(site, world.at(site));
    return is_vacant ? Failure::none : Failure::cell_occupied;
}

Cell take_cell(const Habitat& habitat, Organism& organism, Site site) {
    const Rules& rules = habitat.rules;
    Cell cell = habitat.world.at(site);
    if (cell.type() == Type::energy) {
        const std::int64_t appetite = std::max<std::int64_t>(rules.max_energy - organism.energy, 0);
        cell = Cell::of(Type::energy, std::min<std::int64_t>(cell.payload(), appetite));
        organism.energy += cell.payload();
    } else if (cell.type() != Type::structure || habitat.world.owner(site) != organism.owner()) {
        organism.energy -= rules.take_surcharge * std::abs(cell.payload());
    }
    habitat.world.put(site, {});
    return cell;
}

Failure fork_child(const Habitat& habitat, Organism& parent, Slot offset, Slot energy, Slot direction) {
    if (!offset || !energy || !direction) {
        return Failure::no_register;
    }
    if (!offset.holds_vector() || !energy.holds_scalar() || !direction.holds_vector()) {
        return Failure::wrong_type;
    }
    const std::int64_t gift = energy.cell().payload();
    if (gift <= 0 || gift >= parent.energy) {
        return gift <= 0 ? Failure::out_of_range : Failure::too_little_energy;
    }
    if (habitat.population.size() >= habitat.rules.max_organisms) {
        return Failure::too_many_organisms;
    }
    const Torus& torus = habitat.world.torus();
    const Site birthplace = torus.moved(parent.ip, offset.vector(torus.axes()));
    parent.energy -= gift;
    Organism& child = habitat.population.add_child(parent, birthplace, gift);
    child.turn(direction.vector(torus.axes()), torus);
    child.lineage.genome = parent.brood.hand_over(habitat.world, parent.owner(), child.owner(), birthplace);
    return Failure::none;
}

Failure enter_call(const Habitat& habitat, Organism& organism, Site return_to) {
    const unsigned axes = habitat.world.torus().axes();
    const unsigned arguments = std::exchange(organism.arguments, 0);
    if (organism.frames.size() >= habitat.rules.call_depth) {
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

Site leave_call(const Habitat& habitat, Organism& organism) {
    const unsigned axes = habitat.world.torus().axes();
    const Frame frame = organism.frames.back();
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
