#include "frontend/assembler/commands.hpp"

#include "core/descriptor.hpp"
#include "core/error.hpp"
#include "core/symbol_file.hpp"
#include "frontend/assembler/image_formats.hpp"
#include "machines/firmware.hpp"
#include "machines/loader.hpp"
#include "machines/machine_choice.hpp"

#include <cstdio>
#include <filesystem>
#include <fmt/core.h>

namespace minuend {

namespace {

struct AsmOptions {
    AssemblyRequest request;
    std::string machine;
    std::vector<std::string> overrides;
    std::string output;
    std::string listing;
    std::string symbols;
    bool no_symbols = false;
};

struct DisasmOptions {
    std::string program;
    std::string machine;
    std::vector<std::string> overrides;
    std::string output;
    std::string symbols;
};

const Language& language_of(const Registry& registry, const Description& description) {
    const Language* language = find_named(registry.languages, description.language);
    if (language == nullptr) {
        throw Error(fmt::format("machine '{}' has no assembly language", description.name));
    }
    return *language;
}

/// As for `minuend run`, a name that is no file may be built-in firmware, which knows its machine.
void resolve_firmware(std::string& path, std::string& machine) {
    if (const auto firmware = file_exists(path) ? std::nullopt : find_firmware(path, machine)) {
        path = firmware->path;
        machine = machine.empty() ? firmware->machine : machine;
    }
}

/// Opens an output, if it has a path, and adds it to the files that no other output may replace.
std::optional<OutputFile> open_output(const std::string& path, std::vector<std::string>& in_use) {
    if (path.empty()) {
        return std::nullopt;
    }
    for (const std::string& other : in_use) {
        std::error_code missing;
        if (path == other || (std::filesystem::equivalent(path, other, missing) &&
                              std::filesystem::is_regular_file(path, missing))) {
            throw Error(fmt::format("writing '{}' would replace another file of this command", path));
        }
    }
    in_use.push_back(path);
    return OutputFile(path);
}

/// Symbols go beside the image, unless that is a device or a pipe. An old symbol file there must not
/// outlive its image, even if the new one has no symbols.
std::string choose_symbol_file(const AsmOptions& options, const Program& program) {
    if (options.no_symbols || !options.symbols.empty()) {
        return options.symbols;
    }
    const std::string beside = symbol_file_of(options.output);
    std::error_code missing;
    const bool is_special =
        options.output.starts_with("/dev/") || std::filesystem::is_other(options.output, missing);
    return !is_special && (!program.symbols.all().empty() || file_exists(beside)) ? beside : "";
}

int run_asm(const Registry& registry, AsmOptions options) {
    if (options.no_symbols && !options.symbols.empty()) {
        throw Error("--symbols and --no-symbols contradict each other");
    }
    if (options.output.empty()) {
        throw Error("-o needs the name of a file");
    }
    resolve_firmware(options.request.paths.front(), options.machine);
    std::vector<std::string> in_use = options.request.paths;
    const Description description = load_description(
        registry, options.machine.empty() ? machine_for_path(in_use.front()) : options.machine,
        options.overrides);
    std::optional<OutputFile> files[] = {open_output(options.output, in_use),
                                         open_output(options.listing, in_use), std::nullopt};
    auto& [image, listing, symbols] = files;

    options.request.listing = listing.has_value();
    Program program = language_of(registry, description).assemble(options.request, description);
    const unsigned word_bytes =
        find_named(registry.cpus, description.cpu.type)->bus_shape(description.cpu.settings).word_bytes();
    // The loader takes only whole words.
    program.image.resize((program.image.size() + word_bytes - 1) / word_bytes * word_bytes);
    symbols = open_output(choose_symbol_file(options, program), in_use);

    if (image) {
        write_image(*image, program.image, word_bytes);
    }
    if (listing) {
        listing->write(program.listing);
    }
    if (symbols) {
        symbols->write(format_symbols(program.symbols));
    }
    for (std::optional<OutputFile>& file : files) {
        if (file) {
            file->commit();
        }
    }
    return exit_status::success;
}

int run_disasm(const Registry& registry, DisasmOptions options) {
    resolve_firmware(options.program, options.machine);
    std::vector<std::string> in_use{options.program, options.symbols};
    std::optional<OutputFile> output = open_output(options.output, in_use);
    ChosenMachine chosen = load_with_machine(registry, options.program, options.machine, options.overrides);
    const Language& language = language_of(registry, chosen.description);
    if (!language.disassemble) {
        throw Error(fmt::format("language '{}' has no disassembler", language.name));
    }
    if (!options.symbols.empty()) {
        chosen.program.symbols = parse_symbols(SourceText::read(options.symbols));
    }
    const std::string text = language.disassemble(chosen.program, chosen.description);
    if (output) {
        output->write(text);
        output->commit();
    } else if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw Error("cannot write to standard output: " + last_system_error());
    }
    return exit_status::success;
}

Option machine_option(std::string& machine) {
    return {"-m,--machine", "NAME|FILE", "The machine; by default the extension of the first file chooses",
            &machine};
}

Option set_option(std::vector<std::string>& overrides) {
    return {"--set", "KEY=VALUE", "Change one value of the machine's description", &overrides};
}

} // namespace

Command make_asm_command() {
    const auto options = std::make_shared<AsmOptions>();
    return {
        .name = "asm",
        .summary = "Assemble and link sources, and ESI executables, into an image",
        .examples = {"minuend asm game.s -o game.img --listing game.lst",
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
                 .target = &options->output,
                 .required = true},
                machine_option(options->machine),
                set_option(options->overrides),
                {"-I,--include", "FOLDER", "Also look here for included files",
                 &options->request.include_folders},
                {"--listing", "FILE", "Write each source line with its address and words", &options->listing},
                {"--symbols", "FILE", "Write the symbols here instead of IMAGE.sym", &options->symbols},
                {"--no-symbols", "", "Write no symbol file", &options->no_symbols},
            },
        .run = [options](const Registry& registry) { return run_asm(registry, *options); },
    };
}

Command make_disasm_command() {
    const auto options = std::make_shared<DisasmOptions>();
    return {
        .name = "disasm",
        .summary = "Turn an image into source that assembles to the same image",
        .examples = {"minuend disasm game.img", "minuend disasm primes.dec -o primes.s"},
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
