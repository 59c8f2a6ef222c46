#include "core/error.hpp"
#include "core/file_uses.hpp"
#include "core/symbol_file.hpp"
#include "frontend/assembler/image_formats.hpp"
#include "frontend/assembler/machine_flags.hpp"
#include "machines/loader.hpp"
#include "machines/machine_choice.hpp"

#include <filesystem>
#include <set>

namespace minuend::assembler {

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

/// `program` adds the files that its sources include.
void check_asm_files(const AsmOptions& options, const std::string& symbols, const Program& program) {
    std::set<std::string> sources(options.request.paths.begin(), options.request.paths.end());
    for (const SourceLine& line : program.lines) {
        sources.insert(line.location.source->name());
    }
    std::vector<FileUse> uses{{"-m", options.machine}};
    for (const std::string& source : sources) {
        uses.push_back({"a source", source});
    }
    uses.insert(
        uses.end(),
        {{"-o", options.output, true}, {"--listing", options.listing, true}, {"the symbols", symbols, true}});
    require_distinct_files(std::move(uses));
}

void write_outputs(const AsmOptions& options, const Program& program, unsigned word_bytes) {
    const std::string symbols = choose_symbol_file(options, program);
    check_asm_files(options, symbols, program);
    std::vector<OutputFile> files;
    write_image(files.emplace_back(options.output), program.image, word_bytes);
    if (!options.listing.empty()) {
        files.emplace_back(options.listing).write(program.listing);
    }
    if (!symbols.empty()) {
        files.emplace_back(symbols).write(format_symbols(program.symbols));
    }
    commit_together(files);
}

int run_asm(const Registry& registry, AsmOptions options) {
    if (options.no_symbols && !options.symbols.empty()) {
        throw Error("--symbols and --no-symbols contradict each other");
    }
    if (options.output.empty()) {
        throw Error("-o needs the name of a file");
    }
    std::string& first = options.request.paths.front();
    resolve_firmware(first, options.machine);
    const Description description = load_description(
        registry, options.machine.empty() ? machine_for_path(first) : options.machine, options.overrides);
    const Language& language = language_of(registry, description);
    options.request.listing = !options.listing.empty();
    Program program = language.assemble(options.request, description);

    // The loader takes only whole words, unless the language has no images and every file is source.
    const unsigned word_bytes = language.is_source("") ? 1
                                                       : find_named(registry.cpus, description.cpu.type)
                                                             ->bus_shape(description.cpu.settings)
                                                             .word_bytes();
    program.image.resize((program.image.size() + word_bytes - 1) / word_bytes * word_bytes);
    write_outputs(options, program, word_bytes);
    return exit_status::success;
}

} // namespace

} // namespace minuend::assembler

namespace minuend {

Command make_asm_command() {
    using namespace assembler;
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

} // namespace minuend
