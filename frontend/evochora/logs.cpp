#include "frontend/evochora/logs.hpp"

#include "machines/evochora/describe.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

namespace {

std::string family_row(const Organism& organism, const Torus& torus) {
    const Lineage& lineage = organism.lineage;
    return fmt::format("{},{},{},{},{},{},{},{},{},{}\n", organism.id,
                       organism.is_founder() ? "" : std::to_string(lineage.parent), lineage.program,
                       lineage.generation, lineage.born,
                       organism.is_alive() ? "" : std::to_string(lineage.died), lineage.children,
                       to_text(lineage.genome), lineage.genome.cells, torus.text(organism.birthplace));
}

} // namespace

PopulationLog::PopulationLog(const std::string& path, const Simulation& simulation)
    : file_(path, OutputFile::Mode::growing), simulation_(simulation) {
    file_.write("tick,population,births,deaths,energy,world_energy,genomes,generation\n");
}

void PopulationLog::sample() {
    const std::uint64_t tick = simulation_.counters().cycles;
    if (tick <= last_tick_) {
        return;
    }
    last_tick_ = tick;
    const Census census = simulation_.population().census();
    file_.write(fmt::format("{},{},{},{},{},{},{},{}\n", tick, census.population, census.births,
                            census.deaths, census.energy, simulation_.world().energy(), census.genomes,
                            census.generation));
    file_.flush();
}

void PopulationLog::finish() {
    sample();
    file_.commit();
}

FamilyTree::FamilyTree(const std::string& path, const Simulation& simulation)
    : file_(path), simulation_(simulation) {
    file_.write("id,parent,program,generation,born,died,children,genome,cells,birthplace\n");
}

void FamilyTree::note_death(const Organism& organism) {
    if (const Death death{organism.lineage.died, organism.id}; death > last_death_) {
        last_death_ = death;
        rows_ += family_row(organism, simulation_.world().torus());
    }
}

void FamilyTree::flush() {
    file_.write(rows_);
    rows_.clear();
}

void FamilyTree::finish() {
    flush();
    for (const Organism& organism : simulation_.population().living()) {
        file_.write(family_row(organism, simulation_.world().torus()));
    }
    file_.commit();
}

} // namespace minuend::evochora
