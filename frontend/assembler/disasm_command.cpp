#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/input_log.hpp"
#include "core/text/symbol_file.hpp"
#include "frontend/assembler/machine_flags.hpp"
#include "frontend/terminal/status_line.hpp"
#include "machines/program/machine_choice.hpp"
#include "machines/program/warnings.hpp"

#include <fmt/core.h>

namespace minuend::assembler {

namespace {

struct DisasmOptions {
    std::string program;
    std::string machine;
    std::vector<std::string> overrides;
    std::string output;
    std::string symbols;
};

int run_disasm(const Registry& registry, DisasmOptions options) {
    resolve_firmware(options.program, options.machine);
    InputLog inputs;
    OutputFile output(options.output.empty() ? "/dev/stdout" : options.output);
    ChosenMachine chosen = load_with_machine(registry, options.program, options.machine, options.overrides);
    show_warnings(warnings_about(registry, chosen.description, chosen.program));
    const Language& language = language_of(registry, chosen.description);
    if (!language.disassemble) {
        throw Error(fmt::format("language '{}' has no disassembler", language.name));
    }
    if (!options.symbols.empty()) {
        chosen.program.symbols = parse_symbols(SourceText::read(options.symbols));
    }
    require_distinct_files(inputs.added_to({{"the program", options.program},
                                            {"-m", options.machine},
                                            {"--symbols", options.symbols},
                                            {"-o", options.output, true}}));
    output.write(language.disassemble(chosen.program, chosen.description));
    output.commit();
    return exit_status::success;
}

} // namespace

} // namespace minuend::assembler

namespace minuend {

Command make_disasm_command() {
    using namespace assembler;
    const auto options = std::make_shared<DisasmOptions>();
    return {
        .name = "disasm",
        .summary = "Turn an image into source that assembles to the same image",
        .examples = {"minuend disasm esi/hello", "minuend disasm game.img",
                     "minuend disasm primes.dec -o primes.s"},
        .options =
            {
                {.names = "PROGRAM",
                 .help = "An image, or a source to see expanded",
                 .target = &options->program,
                 .required = true},
                {"-o,--output", "FILE", "Write the source here instead of to standard output",
                 &options->output},
                machine_option(options->machine),
                set_option(options->overrides),
                {"--symbols", "FILE", "Take names from here instead of PROGRAM.sym", &options->symbols},
            },
        .run = [options](const Registry& registry) { return run_disasm(registry, *options); },
    };
}

} // namespace minuend
