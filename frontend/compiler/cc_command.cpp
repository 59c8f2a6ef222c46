#include "core/files.hpp"
#include "core/io/input_log.hpp"
#include "frontend/cli/command.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/compiler/cc_options.hpp"
#include "frontend/terminal/status_line.hpp"
#include "machines/esi/compiler/driver.hpp"
#include "machines/esi/compiler/line_table.hpp"
#include "machines/loader.hpp"

#include <algorithm>

namespace minuend::cc {

namespace {

namespace compiler = esi::compiler;

std::vector<FileUse> files_read(const CcOptions& options) {
    std::vector<FileUse> uses{{"-m", options.machine}, {"--runtime", options.request.runtime}};
    for (const compiler::Input& input : options.request.inputs) {
        uses.push_back({"an input", input.argument});
    }
    for (const compiler::EmbeddedFile& file : options.request.files) {
        uses.push_back({"--embed", file.path});
    }
    return uses;
}

/// Throws if an output is an input, or a file that a source includes. gcc writes some outputs itself, so the
/// includes are found before anything is compiled.
void check_outputs(const CcOptions& options, const esi::Target& target, const InputLog& read) {
    std::vector<FileUse> outputs{{"-o", options.files.image, true}, {"--save-elf", options.executable, true}};
    const std::vector<std::string>& flags = options.request.flags;
    if (const auto flag = std::ranges::find(flags, "-MF"); flags.end() - flag > 1) {
        outputs.push_back({"-MF", flag[1], true});
    }
    if (std::ranges::any_of(outputs, file_exists, &FileUse::path)) {
        compiler::log_includes(options.request, target);
        std::vector<FileUse> uses = read.added_to(files_read(options));
        uses.insert(uses.end(), outputs.begin(), outputs.end());
        require_distinct_files(std::move(uses));
    }
}

void make_objects(const CcOptions& options, const esi::Target& target, const InputLog& read) {
    std::vector<compiler::Input> sources = options.request.inputs;
    std::erase_if(sources, [](const compiler::Input& input) {
        return input.kind == compiler::Input::Kind::for_linker;
    });
    refuse_if(sources.empty(), "-c needs a source file");
    refuse_if(sources.size() > 1 && !options.files.image.empty(),
              "-o names one object, and there are several sources");
    for (const compiler::Input& source : sources) {
        const std::string output =
            options.files.image.empty() ? stem_of(source.argument) + ".o" : options.files.image;
        require_distinct_files(read.added_to({{"an input", source.argument}, {"-o", output, true}}));
        compiler::compile_object(options.request, source, target, output);
    }
}

void make_image(CcOptions options, const esi::Target& target, const InputLog& read) {
    if (options.files.image.empty()) {
        options.files.image = "a.out";
    }
    options.request.program_name = stem_of(options.files.image);
    const compiler::BuiltProgram built = compiler::build_program(options.request, target);
    std::vector<FileUse> uses = read.added_to(files_read(options));
    uses.push_back({"--save-elf", options.executable, true});
    assembler::write_image_files(options.files, built.program, target.word_bytes, std::move(uses));
    if (!options.executable.empty()) {
        write_file(options.executable, built.executable);
    }
}

void warn_of_missing_lines(const compiler::Request& request) {
    const auto asks_for_lines = [](const std::string& flag) {
        return flag.starts_with("-g") && flag != "-g0";
    };
    if (!compiler::can_read_lines() && std::ranges::any_of(request.flags, asks_for_lines)) {
        note("warning: the image has no source lines for C, since this copy of minuend was built without "
             "libdw");
    }
}

int run_cc(const Registry& registry, CcOptions options) {
    InputLog read;
    const Description description = load_description(registry, options.machine, options.overrides);
    refuse_if(description.language != "esi", "C needs an ESI machine, and the language of '{}' is not 'esi'",
              description.name);
    const esi::Target target = esi::make_target(description);
    check_outputs(options, target, read);
    if (options.stage == CcOptions::Stage::gcc_only) {
        if (!options.files.image.empty()) {
            options.request.flags.insert(options.request.flags.end(), {"-o", options.files.image});
        }
        compiler::run_gcc(options.request, target);
    } else if (options.request.inputs.empty()) {
        throw Error("there are no input files; see 'minuend cc --help'");
    } else if (options.stage == CcOptions::Stage::object) {
        make_objects(options, target, read);
    } else {
        warn_of_missing_lines(options.request);
        make_image(std::move(options), target, read);
    }
    return exit_status::success;
}

/// Dummy targets that give the options their types in the help and the manual. parse_cc_options() does the
/// parsing.
struct OptionForms {
    bool flag = false;
    std::string one;
    std::vector<std::string> many;
};

std::vector<Option> cc_option_list(OptionForms& forms) {
    return {
        {"FILE", "", "C, C++, ESI assembly, objects and archives; other flags go to gcc", &forms.many},
        {"-o,--output", "FILE", "The image or object to write; by default a.out", &forms.one},
        {"-c", "", "Compile each source to an object, and do not link", &forms.flag},
        {"-O", "LEVEL", "Optimise: 0 to 3, or s, joined on as in -O2", &forms.one},
        {"-g", "", "Keep source lines, in IMAGE.lines", &forms.flag},
        {"-I", "FOLDER", "Also look here for included files", &forms.many},
        {"-D", "NAME[=VALUE]", "Define a macro", &forms.many},
        {"-L", "FOLDER", "Also look here for libraries", &forms.many},
        {"-l", "NAME", "Link the archive libNAME.a", &forms.many},
        {"-m,--machine", "NAME|FILE", "The machine: esi, by default, or esi-napkin for the original VM",
         &forms.one},
        {"--set", "KEY=VALUE", "Change one value of the machine's description", &forms.many},
        {"--arg", "WORD", "Add a word to the program's arguments", &forms.many},
        {"--embed", "[NAME=]FILE", "Put a file in the image, for the program to open", &forms.many},
        {"--runtime", "FILE", "Link this runtime in place of Minuend's", &forms.one},
        {"--misaligned", "",
         "Let loads and stores have any address, at a cost in speed; also -mno-strict-align", &forms.flag},
        {"--save-elf", "FILE", "Also write the RISC-V program that was translated", &forms.one},
        {"-s,--no-symbols", "", "Write no symbols or source lines", &forms.flag},
    };
}

} // namespace

} // namespace minuend::cc

namespace minuend {

Command make_cc_command() {
    const auto options = std::make_shared<cc::CcOptions>();
    const auto forms = std::make_shared<cc::OptionForms>();
    return {
        .name = "cc",
        .summary = "Compile C into an ESI image, with Debian's gcc for RISC-V",
        .examples =
            {"minuend cc -O2 -g life.c -o life.img",
             "minuend cc -O2 words.c -m esi-napkin --embed in.txt=poem.txt --arg in.txt -o words.img"},
        .options = cc::cc_option_list(*forms),
        .run = [options, forms](const Registry& registry) { return cc::run_cc(registry, *options); },
        .parse = [options](const std::vector<std::string>& words) { *options = cc::parse_cc_options(words); },
    };
}

} // namespace minuend
