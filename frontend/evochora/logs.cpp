#include "frontend/evochora/logs.hpp"

#include "frontend/cli/failures.hpp"
#include "machines/evochora/describe.hpp"

#include <charconv>
#include <filesystem>
#include <fmt/core.h>
#include <fstream>

namespace minuend::evochora {

namespace {

constexpr std::string_view population_header =
    "tick,population,births,deaths,energy,world_energy,genomes,generation";
constexpr std::string_view family_header =
    "id,parent,program,generation,born,died,children,genome,cells,birthplace";
constexpr unsigned tick_column = 0;
constexpr unsigned died_column = 5;

std::optional<std::uint64_t> number_in_column(std::string_view row, unsigned column) {
    const std::vector<std::string_view> fields = split(row, ",");
    row = column < fields.size() ? fields[column] : "";
    std::uint64_t number = 0;
    const bool is_number = std::from_chars(row.data(), row.data() + row.size(), number).ec == std::errc();
    return is_number ? std::optional(number) : std::nullopt;
}

/// The text that a log starts with: the header, and any rows of an existing file with that header whose
/// tick in `column` is before `end`.
std::string start_of_log(const std::string& path, std::string_view header, unsigned column,
                         std::uint64_t end) {
    std::string text = std::string(header) + '\n';
    std::error_code missing;
    if (end == 0 || path.starts_with("/dev/std") || path.starts_with("/dev/fd/") ||
        !std::filesystem::is_regular_file(path, missing)) {
        return text;
    }
    std::ifstream file(path, std::ios::binary);
    std::string row;
    // A killed run may have left an incomplete last line.
    const auto read_row = [&] {
        const bool is_whole = std::getline(file, row).good();
        row.erase(row.find_last_not_of('\r') + 1);
        return is_whole;
    };
    if (read_row() && row.ends_with(header)) {
        while (read_row()) {
            if (number_in_column(row, column).value_or(end) < end) {
                text.append(row) += '\n';
            }
        }
    }
    refuse_if(!file.is_open() || file.bad(), "cannot read '{}' to keep its earlier rows", path);
    return text;
}

OutputFile open_log(const std::string& path, OutputFile::Mode mode, std::string_view header, unsigned column,
                    std::uint64_t end) {
    const std::string start = start_of_log(path, header, column, end); // Opening the file may empty it.
    OutputFile file(path, mode);
    file.write(start);
    return file;
}

std::string family_row(const Organism& organism, const Torus& torus) {
    const Lineage& lineage = organism.lineage;
    return fmt::format("{},{},{},{},{},{},{},{},{},{}\n", organism.id,
                       organism.is_founder() ? "" : std::to_string(lineage.parent), lineage.program,
                       lineage.generation, lineage.born,
                       organism.is_alive() ? "" : std::to_string(lineage.died), lineage.children,
                       to_text(lineage.genome), lineage.genome.cells, torus.text(organism.birthplace));
}

} // namespace

PopulationLog::PopulationLog(const std::string& path, const Simulation& simulation, bool is_restored)
    : file_(open_log(path, OutputFile::Mode::growing, population_header, tick_column,
                     is_restored ? simulation.counters().cycles : 0)),
      simulation_(simulation) {}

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

FamilyTree::FamilyTree(const std::string& path, const Simulation& simulation, bool is_restored)
    : file_(open_log(path, OutputFile::Mode::atomic, family_header, died_column,
                     is_restored ? simulation.counters().cycles + 1 : 0)),
      simulation_(simulation) {}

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
