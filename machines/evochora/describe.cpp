#include "machines/evochora/describe.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend::evochora {

namespace {

std::string cells_text(const InstructionCells& cells, unsigned axes) {
    const Instruction* instruction = find_instruction(op_of(cells[0]));
    return instruction == nullptr
               ? to_text(cells[0])
               : instruction_text(*instruction, std::span(cells).first(instruction->length(axes)));
}

Json values_json(const Values& values, std::uint32_t first, std::uint32_t end) {
    Json list = Json::array();
    for (std::uint32_t index = first; index < end; ++index) {
        list.push_back(values.text(index));
    }
    return list;
}

Json cells_json(const World& world) {
    // Json::operator[] searches all earlier keys, which would take quadratic time.
    Json::object_t cells;
    for (CellIndex index = 0; index < world.torus().cells(); ++index) {
        if (!world.at(index).empty()) {
            cells.emplace_back(world.torus().text(index), to_text(world.at(index)));
        }
    }
    return cells;
}

Json organism_json(const Organism& organism, const Torus& torus) {
    const Lineage& lineage = organism.lineage;
    Json json;
    json["id"] = organism.id;
    json["alive"] = organism.is_alive();
    json["energy"] = organism.energy;
    json["ip"] = torus.coordinates(organism.ip);
    json["dp"] = torus.coordinates(organism.dp);
    json["dv"] = organism.dv;
    json["dr"] = values_json(organism.registers, 0, data_bank.size);
    json["pr"] = values_json(organism.registers, data_bank.size, organism.registers.size());
    json["stack"] = values_json(organism.stack, 0, organism.stack.size());
    json["call_depth"] = organism.frames.size();
    json["failures"] = organism.failures;
    json["last_failure"] =
        organism.last_failure == Failure::none ? Json() : Json(describe(organism.last_failure));
    json["parent"] = organism.is_founder() ? Json() : Json(lineage.parent);
    json["generation"] = lineage.generation;
    json["born"] = lineage.born;
    json["birthplace"] = torus.coordinates(organism.birthplace);
    json["genome"] = to_text(lineage.genome);
    return json;
}

} // namespace

std::string instruction_at(const World& world, CellIndex index, VectorView direction) {
    InstructionCells cells{world.at(index)};
    gather_operands(world, nullptr, index, direction, length_of(op_of(cells[0]), world.torus().axes()),
                    cells);
    return cells_text(cells, world.torus().axes());
}

std::string to_text(const Genome& genome) {
    return fmt::format("{:016x}", genome.hash);
}

std::string describe_turn(const Simulation& simulation, const Turn& turn) {
    const Torus& torus = simulation.world().torus();
    std::string text =
        fmt::format("{:>6} #{:<5} {:>9}  {:<26}", simulation.counters().cycles + 1, turn.organism.id,
                    torus.text(turn.ip), cells_text(turn.cells, torus.axes()));
    if (turn.waits) {
        return text + " waits for a lower id\n";
    }
    text += fmt::format(" energy {}", turn.organism.energy);
    text += turn.failure == Failure::none ? "" : fmt::format(", failed: {}", describe(turn.failure));
    return text + (turn.organism.is_alive() ? "\n" : ", dies\n");
}

std::string describe_transfer(const World& world, const Transfer& transfer) {
    return fmt::format("{:14}{:>9}  {:6} {:#010x} {}\n", "",
                       world.torus().text(world.index_at(transfer.address).value_or(0)),
                       name_of(transfer.kind), transfer.address, to_text(Cell::from_word(transfer.data)));
}

void Simulation::report(Json& report) const {
    const std::vector<const Organism*> listed = population_.listed();
    const Census census = population_.census();
    const auto alive = std::ranges::find_if(listed, &Organism::is_alive);
    const CellIndex ip = alive != listed.end() ? (*alive)->ip : listed.empty() ? 0 : listed.front()->ip;
    report["pc"] = world_.address_of(ip);
    Json& state = report["state"];
    state["population"] = census.population;
    state["births"] = census.births;
    state["deaths"] = census.deaths;
    state["genomes"] = census.genomes;
    state["organisms"] = Json::array();
    for (const Organism* organism : listed) {
        state["organisms"].push_back(organism_json(*organism, world_.torus()));
    }
    state["cells"] = cells_json(world_);
}

} // namespace minuend::evochora
