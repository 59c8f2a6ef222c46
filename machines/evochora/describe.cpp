#include "machines/evochora/describe.hpp"

#include "machines/evochora/cursor.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend::evochora {

namespace {

std::string planned_instruction(const World& world, Site site, VectorView direction, Op op) {
    const Instruction* instruction = find_instruction(op);
    if (instruction == nullptr) {
        return to_text(world.at(site));
    }
    std::vector<Cell> cells;
    for (unsigned index = 0; index < instruction->length(world.torus().axes()); ++index) {
        cells.push_back(world.at(world.torus().moved(site, direction, index)));
    }
    return instruction_text(*instruction, cells);
}

std::string transfer_line(const World& world, Site site, Cell before) {
    const Cell after = world.at(site);
    return fmt::format("    cell {} {}{}\n", world.torus().text(site), to_text(before),
                       after == before ? "" : " -> " + to_text(after));
}

Json values_json(const Values& values, std::uint32_t first, std::uint32_t end) {
    Json list = Json::array();
    for (std::uint32_t index = first; index < end; ++index) {
        list.push_back(values.text(index));
    }
    return list;
}

Json cells_json(const World& world) {
    // Inserting by key would search all the keys so far.
    Json::object_t cells;
    for (Site site = 0; site < world.torus().cells(); ++site) {
        if (!world.at(site).empty()) {
            cells.emplace_back(world.torus().text(site), to_text(world.at(site)));
        }
    }
    return cells;
}

} // namespace

std::string instruction_at(const World& world, Site site, VectorView direction) {
    return planned_instruction(world, site, direction, op_of(world.at(site)));
}

std::string to_text(const Genome& genome) {
    return fmt::format("{:016x}", genome.hash);
}

std::string trace_step(const Simulation& simulation, const Organism& organism, Op op, TraceLevel level,
                       const std::function<void()>& execute) {
    const World& world = simulation.world();
    std::string text = fmt::format("{:>6} {:<6} {:>9}  {:<26}", simulation.counters().cycles + 1,
                                   fmt::format("#{}", organism.id), world.torus().text(organism.ip),
                                   planned_instruction(world, organism.ip, organism.dv, op));
    if (!execute) {
        return text + " waits for a lower id\n";
    }
    const bool shows_cell =
        level == TraceLevel::transfers && touches_world(op) && aim_of(world, organism, op);
    const Site aim = shows_cell ? aim_of(world, organism, op).value_or(0) : 0;
    const Cell before = world.at(aim);
    const std::uint64_t failures = organism.failures;
    execute();
    text += fmt::format(" energy {}", organism.energy);
    text += organism.failures == failures ? "" : fmt::format(", failed: {}", describe(organism.last_failure));
    text += organism.is_alive() ? "\n" : ", dies\n";
    return shows_cell ? text + transfer_line(world, aim, before) : text;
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

void fill_report(const Simulation& simulation, Json& report) {
    const Population& population = simulation.population();
    const std::vector<const Organism*> listed = population.listed();
    const Census census = population.census();
    const auto alive = std::ranges::find_if(listed, &Organism::is_alive);
    report["pc"] = alive != listed.end() ? (*alive)->ip : listed.empty() ? 0 : listed.front()->ip;
    Json& state = report["state"];
    state["population"] = census.population;
    state["births"] = census.births;
    state["deaths"] = census.deaths;
    state["genomes"] = census.genomes;
    state["organisms"] = Json::array();
    for (const Organism* organism : listed) {
        state["organisms"].push_back(organism_json(*organism, simulation.world().torus()));
    }
    state["cells"] = cells_json(simulation.world());
}

} // namespace minuend::evochora
