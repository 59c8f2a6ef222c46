#include "machines/evochora/organism.hpp"

namespace minuend::evochora {

namespace {

constexpr std::uint32_t named_registers = data_bank.size + procedure_bank.size;
constexpr std::uint32_t hidden_registers = formal_bank.size + argument_bank.size;

/// A register's index among the banks `first` and `second`, which share one array.
std::optional<std::uint32_t> register_index(const Bank& first, const Bank& second, std::int32_t number) {
    if (first.holds(number)) {
        return first.index_of(number);
    }
    return second.holds(number) ? std::optional(first.size + second.index_of(number)) : std::nullopt;
}

void check_organism(const Archive& archive, const Organism& organism, const Torus& torus) {
    const auto inside = [&](CellIndex index) { return index < torus.cells(); };
    archive.require(inside(organism.ip) && inside(organism.dp) && inside(organism.birthplace) &&
                        std::ranges::all_of(organism.frames, inside, &CallFrame::return_to),
                    "an organism points outside the world");
    archive.require(organism.dv.size() == torus.axes(), "an organism's direction does not fit the world");
    archive.require(organism.energy <= Organism::max_energy, "an organism has too much energy");
    std::uint64_t saved = 0;
    for (const CallFrame& frame : organism.frames) {
        saved += frame.saved_registers();
    }
    const bool needs_formals =
        organism.arguments != 0 || std::ranges::any_of(organism.frames, &CallFrame::keeps_formals);
    archive.require(
        organism.registers.size() == named_registers && organism.saved.size() == saved &&
            (organism.formals.size() == hidden_registers || (organism.formals.empty() && !needs_formals)),
        "an organism has the wrong number of registers");
}

} // namespace

std::string_view describe(Failure failure) {
    switch (failure) {
    case Failure::none: return "none";
    case Failure::no_instruction: return "the cell is not an instruction";
    case Failure::no_register: return "there is no such register";
    case Failure::wrong_type: return "an operand has the wrong type";
    case Failure::stack_empty: return "the stack has too few items";
    case Failure::stack_full: return "the stack is full";
    case Failure::no_caller: return "the return stack is empty";
    case Failure::calls_too_deep: return "the return stack is full";
    case Failure::division_by_zero: return "division by zero";
    case Failure::out_of_range: return "an operand is too small";
    case Failure::not_a_direction: return "the vector is not a unit vector";
    case Failure::cell_occupied: return "the cell is not empty";
    case Failure::cell_empty: return "the cell is empty";
    case Failure::too_little_energy: return "too little energy is left";
    case Failure::too_many_organisms: return "the population is at its limit";
    }
    return "unknown";
}

bool is_unit(VectorView vector) {
    std::int64_t length = 0;
    for (const std::int64_t component : vector) {
        length += std::abs(component);
    }
    return length == 1;
}

Organism::Organism(const Torus& torus)
    : stride(1), registers(torus.axes()), stack(torus.axes()), dv(torus.axes()), formals(torus.axes()),
      saved(torus.axes()) {
    dv[0] = 1;
    registers.reset(named_registers);
}

void Organism::turn(VectorView direction, const Torus& torus) {
    const bool is_straight = is_unit(direction);
    steps_to_edge = 0;
    stride = 0;
    for (unsigned along = 0; along < torus.axes(); ++along) {
        dv[along] = direction[along];
        if (is_straight && dv[along] != 0) {
            axis = static_cast<std::uint8_t>(along);
            stride = dv[along] * static_cast<std::int32_t>(torus.stride(along));
        }
    }
}

ValueRef Organism::find_other_register(std::int32_t number) {
    if (const auto index = register_index(data_bank, procedure_bank, number)) {
        return registers[*index];
    }
    const auto index = register_index(formal_bank, argument_bank, number);
    if (index && formals.empty()) {
        formals.reset(hidden_registers);
    }
    return index ? formals[*index] : ValueRef();
}

VectorView Organism::vector_in(std::int32_t number) const {
    const auto index = register_index(data_bank, procedure_bank, number);
    return index ? registers.vector(*index)
                 : formals.vector(
                       register_index(formal_bank, argument_bank, number).value_or(hidden_registers));
}

void Organism::serialize(Archive& archive, const Torus& torus) {
    archive(id, energy, ip, dp, dv, birthplace, failures, last_failure, random.state);
    archive(registers, formals, arguments, stack, frames, saved);
    archive(lineage.parent, lineage.generation, lineage.born, lineage.died, lineage.children, lineage.program,
            lineage.genome.hash, lineage.genome.cells);
    writes.serialize(archive, torus);
    if (archive.is_loading()) {
        check_organism(archive, *this, torus);
        turn(dv, torus);
    }
}

} // namespace minuend::evochora
