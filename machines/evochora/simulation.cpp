#include "machines/evochora/simulation.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/io/compression.hpp"
#include "machines/device_checks.hpp"
#include "machines/evochora/describe.hpp"
#include "machines/evochora/language/assembler.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

namespace {

World& world_on(const Board& board) {
    world_settings(board.description); // Throws unless there is exactly one.
    World& world = *board.bus.find<World>();
    check_devices(board, "an Evochora tick", {{world.address_of(0), world.words()}},
                  "organisms address only the cells of the world");
    return world;
}

void check_source_amounts(const Settings& world, unsigned payload_bits) {
    const std::uint64_t most = low_bits(payload_bits - 1);
    for (const std::string_view source : {"solar", "geysers"}) {
        if (world.has(source) && world.map(source).count("amount") > most) {
            world.map(source).fail(
                "amount", fmt::format("amount: a payload of {} bits holds at most {}", payload_bits, most));
        }
    }
}

Program read_placed_program(const Placement& placement, const Torus& torus, unsigned payload_bits) {
    if (!file_exists(placement.path)) {
        fail_at(placement.declared, fmt::format("there is no file '{}'", placement.path));
    }
    if (is_source_path(placement.path)) {
        return assemble({SourceText::read(placement.path)}, torus, {.payload_bits = payload_bits});
    }
    Bytes image = read_file(placement.path, SourceText::max_bytes);
    if (const std::optional<Compression> compression = compression_of(image)) {
        try {
            image = decompress(image, *compression, SourceText::max_bytes);
        } catch (const DecompressionError& error) {
            fail_at(placement.declared, fmt::format("'{}' {}", placement.path, error.what()));
        }
    }
    return {.name = placement.path, .image = std::move(image)};
}

std::vector<OrganismMarker> markers_of(const Population& population) {
    std::vector<OrganismMarker> markers;
    markers.reserve(population.living().size());
    for (const Organism& organism : population.living()) {
        markers.push_back({organism.owner(), organism.lineage.genome.hash, organism.ip, organism.dp});
    }
    return markers;
}

} // namespace

Simulation::Simulation(std::unique_ptr<Board> board)
    : Machine(std::move(board)), world_(world_on(this->board())),
      rules_(description().cpu.settings, world_.torus().axes()),
      placements_(read_placements(description().cpu.settings, world_.torus(), rules_)),
      population_(this->board(), world_.torus()) {
    check_source_amounts(world_settings(description()), rules_.payload_bits);
    world_.set_marker_source([this] { return markers_of(population_); });
}

void Simulation::load_cpu(Program& program) {
    if (!program.image.empty()) {
        add_program(placements_.front(), program);
    }
    for (const Placement& placement : std::span(placements_).subspan(1)) {
        add_program(placement, read_placed_program(placement, world_.torus(), rules_.payload_bits));
    }
    world_.sources().place_geysers(world_);
}

void Simulation::add_program(const Placement& placement, Program program) {
    const Image image = decode_image(program.image, program.name);
    place_program(shared(), placement, image, program.name, static_cast<std::uint32_t>(programs_.size()));
    program.image = Bytes();
    programs_.push_back({std::move(program), world_.torus().moved(0, image.entry)});
}

const Program* Simulation::program_of(const Organism& organism) const {
    return organism.lineage.program < programs_.size() ? &programs_[organism.lineage.program].program
                                                       : nullptr;
}

std::optional<Address> Simulation::program_address(const Organism& organism, CellIndex index) const {
    if (program_of(organism) == nullptr) {
        return std::nullopt;
    }
    return world_.torus().shifted(index, organism.birthplace, programs_[organism.lineage.program].entry);
}

const SourceLine* Simulation::source_line(const Organism& organism) const {
    const std::optional<Address> address = program_address(organism, organism.ip);
    if (!address) {
        return nullptr;
    }
    // Where code overlaps, the last line is the one whose cells were loaded.
    const std::vector<SourceLine>& lines = program_of(organism)->lines;
    const auto after = std::ranges::upper_bound(lines, *address, {}, &SourceLine::address);
    return after != lines.begin() && after[-1].address == *address ? &after[-1] : nullptr;
}

Stop Simulation::run_traced(const Limits& limits, TraceLevel level, const TraceSink& sink) {
    PhasedScheduler scheduler(shared(), board());
    scheduler.observe([&](const Turn& turn) {
        sink(describe_turn(*this, turn));
        for (const Transfer& transfer :
             turn.transfers.first(level == TraceLevel::transfers ? turn.transfers.size() : 0)) {
            sink(describe_transfer(world_, transfer));
        }
    });
    return scheduler.run(limits);
}

} // namespace minuend::evochora
