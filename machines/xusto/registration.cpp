#include "machines/xusto/registration.hpp"

#include "core/error.hpp"
#include "core/registry.hpp"
#include "machines/xusto/machine.hpp"

namespace minuend {

namespace {

CpuType xusto_cpu_type() {
    return {
        .name = "xusto",
        .summary = "Xusto's instruction pointer and stack, on a program_space, a line_console and a clock",
        .keys = {{.name = "stack_limit",
                  .type = Key::Type::count,
                  .help = "The most cells that the stack holds; a push beyond them is a fault.",
                  .fallback = "16_777_216",
                  .min = 16,
                  .max = 1 << 30},
                 {.name = "debug",
                  .type = Key::Type::boolean,
                  .help = "Start with the DEBUG flag set, whatever the header says.",
                  .fallback = "false"},
                 {.name = "verbose",
                  .type = Key::Type::boolean,
                  .help = "Start with the VERBOSE flag set, whatever the header says.",
                  .fallback = "false"}},
        .bus_shape = [](const Settings&) { return BusShape{.word_bits = 64, .address_bits = 20}; },
        .make = [](auto board) { return std::make_unique<xusto::XustoMachine>(std::move(board)); },
    };
}

EngineType xusto_engine_type(std::string name, int preference, std::unique_ptr<Engine> (*make)(xusto::Cpu&)) {
    const auto make_for = [make](Machine& machine) {
        return make(dynamic_cast<xusto::XustoMachine&>(machine).cpu());
    };
    return {std::move(name), "xusto", preference, {}, make_for};
}

Program read_xusto_file(const AssemblyRequest& request, const Description& /*description*/) {
    if (request.paths.size() != 1) {
        throw Error("a Xusto program is a single file");
    }
    return xusto::read_program(request.paths.front());
}

} // namespace

void add_xusto(Registry& registry) {
    registry.cpus.push_back(xusto_cpu_type());
    registry.engines.push_back(xusto_engine_type("cycle", 0, xusto::make_cycle_engine));
    registry.engines.push_back(xusto_engine_type("interp", 1, xusto::make_path_engine));
    registry.languages.push_back(
        {"xusto", [](const std::string& /*path*/) { return true; }, read_xusto_file});
    registry.file_types.push_back({.extension = ".xs2", .machine = "xusto", .is_source = true});
}

} // namespace minuend
