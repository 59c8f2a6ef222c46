#include "core/error.hpp"
#include "core/io/input_log.hpp"
#include "frontend/assembler/image_files.hpp"
#include "frontend/assembler/machine_flags.hpp"
#include "frontend/terminal/status_line.hpp"
#include "machines/loader.hpp"
#include "machines/program/machine_choice.hpp"
#include "machines/program/warnings.hpp"

namespace minuend::assembler {

namespace {

struct AsmOptions {
    AssemblyRequest request;
    std::string machine;
    std::vector<std::string> overrides;
    ImageFiles files;
};

int run_asm(const Registry& registry, AsmOptions options) {
    if (options.files.no_symbols && !options.files.symbols.empty()) {
        throw Error("--symbols and --no-symbols contradict each other");
    }
    if (options.files.image.empty()) {
        throw Error("-o needs the name of a file");
    }
    InputLog inputs;
    std::string& first = options.request.paths.front();
    resolve_firmware(first, options.machine);
    const Description description = load_description(
        registry, options.machine.empty() ? machine_for_path(first) : options.machine, options.overrides);
    const Language& language = language_of(registry, description);
    options.request.listing = !options.files.listing.empty();
    Program program = language.assemble(options.request, description);
    show_warnings(warnings_about(registry, description, program));

    // The loader takes only whole words, unless the language has no images and every file is source.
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
                 .target = &options->files.image,
                 .required = true},
                machine_option(options->machine),
                set_option(options->overrides),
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

} // namespace minuend
