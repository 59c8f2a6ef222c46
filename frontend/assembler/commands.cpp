#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/input_log.hpp"
#include "core/text/debug_files.hpp"
#include "frontend/assembler/image_files.hpp"
#include "frontend/cli/command.hpp"
#include "frontend/terminal/status_line.hpp"
#include "machines/esi/elf_program.hpp"
#include "machines/loader.hpp"
#include "machines/program/firmware.hpp"
#include "machines/program/machine_choice.hpp"
#include "machines/program/warnings.hpp"

#include <fmt/core.h>

// `asm` and `disasm`, for any machine whose description names a language.
namespace minuend {

namespace {

/// The options of both commands.
struct AsmOptions {
    std::string machine;
    std::vector<std::string> overrides;
    assembler::ImageFiles files; ///< `image` is whatever -o names
    AssemblyRequest request;     ///< for asm
    std::string program;         ///< for disasm

    Option machine_option() {
        return {"-m,--machine", "NAME|FILE",
                "The machine; by default the extension of the first file chooses", &machine};
    }
    Option set_option() {
        return {"--set", "KEY=VALUE", "Change one value of the machine's description", &overrides};
    }

    /// As in `minuend run`, a path that does not exist may name built-in firmware, which implies a machine.
    void resolve_firmware(std::string& path) {
        if (const auto firmware = file_exists(path) ? std::nullopt : find_firmware(path, machine)) {
            path = firmware->path;
            machine = machine.empty() ? firmware->machine : machine;
        }
    }

    /// An ELF file is for `esi` here, whichever machine `minuend run` would choose for it.
    Description description_for(const Registry& registry, const std::string& path) const {
        const std::string name = !machine.empty()                ? machine
                                 : subleq_asm::is_elf_file(path) ? "esi"
                                                                 : machine_for_path(registry, path);
        return load_description(registry, name, overrides);
    }
};

const Language& assembly_language_of(const Registry& registry, const Description& description) {
    const Language* language = find_named(registry.languages, description.language);
    if (language == nullptr) {
        throw Error(fmt::format("machine '{}' has no assembly language", description.name));
    }
    return *language;
}

int run_asm(const Registry& registry, AsmOptions options) {
    if (options.files.no_symbols && !options.files.symbols.empty()) {
        throw Error("--symbols and --no-symbols contradict each other");
    }
    if (options.files.image.empty()) {
        throw Error("-o needs the name of a file");
    }
    InputLog inputs;
    std::string& first = options.request.paths.front();
    options.resolve_firmware(first);
    const Description description = options.description_for(registry, first);
    const Language& language = assembly_language_of(registry, description);
    options.request.listing = !options.files.listing.empty();
    Program program = language.assemble(options.request, description);
    show_warnings(warnings_about(registry, description, program));

    // The image is padded to whole words, as the loader requires. A language for which every file is source
    // has no words.
    const unsigned word_bytes = language.is_source("") ? 1
                                                       : find_named(registry.cpus, description.cpu.type)
                                                             ->bus_shape(description.cpu.settings)
                                                             .word_bytes();
    program.image.resize((program.image.size() + word_bytes - 1) / word_bytes * word_bytes);
    std::vector<FileUse> uses{{"-m", options.machine}};
    for (const std::string& source : options.request.paths) {
        uses.push_back({"a source", source});
    }
    write_image_files(options.files, program, word_bytes, inputs.added_to(std::move(uses)));
    return exit_status::success;
}

/// An ELF file is shown by itself, without the libraries that running it would link.
ChosenMachine load_for_disassembly(const Registry& registry, const AsmOptions& options) {
    if (subleq_asm::is_elf_file(options.program)) {
        ChosenMachine chosen{options.description_for(registry, options.program)};
        if (chosen.description.language == "esi") {
            chosen.program = esi::link_for_disassembly(subleq_asm::read_input(options.program),
                                                       esi::make_target(chosen.description));
            return chosen;
        }
    }
    return load_with_machine(registry, options.program, options.machine, options.overrides);
}

int run_disasm(const Registry& registry, AsmOptions options) {
    options.resolve_firmware(options.program);
    InputLog inputs;
    OutputFile output(options.files.image.empty() ? "/dev/stdout" : options.files.image);
    ChosenMachine chosen = load_for_disassembly(registry, options);
    show_warnings(warnings_about(registry, chosen.description, chosen.program));
    const Language& language = assembly_language_of(registry, chosen.description);
    if (!language.disassemble) {
        throw Error(fmt::format("language '{}' has no disassembler", language.name));
    }
    if (!options.files.symbols.empty()) {
        chosen.program.symbols = parse_symbols(SourceText::read(options.files.symbols));
    }
    require_distinct_files(inputs.added_to({{"the program", options.program},
                                            {"-m", options.machine},
                                            {"--symbols", options.files.symbols},
                                            {"-o", options.files.image, true}}));
    output.write(language.disassemble(chosen.program, chosen.description));
    output.commit();
    return exit_status::success;
}

} // namespace

Command make_asm_command() {
    const auto options = std::make_shared<AsmOptions>();
    return {
        .name = "asm",
        .summary = "Assemble and link sources, and ESI executables, into an image",
        .examples = {"minuend asm esi/hello -o hello.img --listing hello.lst",
                     "minuend asm program.elf builtin:firmware/esi/lib/runtime.s "
                     "builtin:firmware/esi/lib/libc.s -o program.img",
                     "minuend asm primes.s -m subleq16 -o primes.dec"},
        .options =
            {
                {.names = "FILE",
                 .help = "Sources and ELF files",
                 .target = &options->request.paths,
                 .required = true},
                {.names = "-o,--output",
                 .value_name = "IMAGE",
                 .help = "The image to write; .dec and .hex are text, anything else is raw",
                 .target = &options->files.image,
                 .required = true},
                options->machine_option(),
                options->set_option(),
                {"-I,--include", "FOLDER", "Also look here for included files",
                 &options->request.include_folders},
                {"--listing", "FILE", "Write each source line with its address and words",
                 &options->files.listing},
                {"--symbols", "FILE", "Write the symbols here instead of IMAGE.sym", &options->files.symbols},
                {"--no-symbols", "", "Write no symbol file", &options->files.no_symbols},
            },
        .run = [options](const Registry& registry) { return run_asm(registry, *options); },
    };
}

Command make_disasm_command() {
    const auto options = std::make_shared<AsmOptions>();
    return {
        .name = "disasm",
        .summary = "Turn an image into source that assembles to the same image",
        .examples = {"minuend disasm esi/hello", "minuend disasm game.img",
                     "minuend disasm primes.dec -o primes.s"},
        .options =
            {
                {.names = "PROGRAM",
                 .help = "An image, an ESI ELF file, or a source to see expanded",
                 .target = &options->program,
                 .required = true},
                {"-o,--output", "FILE", "Write the source here instead of to standard output",
                 &options->files.image},
                options->machine_option(),
                options->set_option(),
                {"--symbols", "FILE", "Take names from here instead of PROGRAM.sym", &options->files.symbols},
            },
        .run = [options](const Registry& registry) { return run_disasm(registry, *options); },
    };
}

} // namespace minuend
