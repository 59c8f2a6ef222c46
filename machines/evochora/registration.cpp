#include "machines/evochora/registration.hpp"

#include "core/registry.hpp"
#include "machines/evochora/language/assembler.hpp"
#include "machines/evochora/simulation.hpp"
#include "machines/evochora/single_pass.hpp"
#include <algorithm>

namespace minuend::evochora {

namespace {

CpuType cpu_type() {
    std::vector<Key> keys = Rules::keys();
    std::ranges::move(placement_keys(), std::back_inserter(keys));
    return {
        .name = "evochora",
        .summary = "Evochora's organisms, each running one instruction of the world in every tick",
        .keys = std::move(keys),
        .bus_shape = [](const Settings&) { return BusShape{.word_bits = 32, .address_bits = 32}; },
        .make = [](std::unique_ptr<Board> board) { return std::make_unique<Simulation>(std::move(board)); },
    };
}

template <typename Kind>
std::unique_ptr<Engine> make_scheduler(Machine& machine) {
    return std::make_unique<Kind>(dynamic_cast<Simulation&>(machine).shared(), machine.board());
}

Program assemble_files(const AssemblyRequest& request, const Description& description) {
    if (!description.cpu.settings.has("payload_bits")) {
        description.cpu.settings.fail("type", "the language evochora needs a CPU of type evochora");
    }
    std::vector<Source> sources(request.paths.size());
    std::ranges::transform(request.paths, sources.begin(), SourceText::read);
    const auto payload_bits = static_cast<unsigned>(description.cpu.settings.count("payload_bits"));
    return assemble(sources, torus_of(world_settings(description)),
                    {payload_bits, request.include_folders, request.listing});
}

std::string disassemble_program(const Program& program, const Description& /*description*/) {
    return disassemble(decode_image(program.image, program.name));
}

} // namespace

} // namespace minuend::evochora

void minuend::add_evochora(Registry& registry) {
    using namespace evochora;
    registry.cpus.push_back(cpu_type());
    registry.engines.push_back({"cycle", "evochora", 0, {}, make_scheduler<PhasedScheduler>});
    registry.engines.push_back({"interp", "evochora", 1, {}, make_scheduler<SinglePassScheduler>});
    registry.languages.push_back({"evochora", is_source_path, assemble_files, disassemble_program});
    registry.file_types.push_back({.extension = ".evo", .machine = "evochora", .is_source = true});
}
