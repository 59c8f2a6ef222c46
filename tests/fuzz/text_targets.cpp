#include "core/descriptor.hpp"
#include "core/error.hpp"
#include "core/files.hpp"
#include "core/keys.hpp"
#include "core/symbol_file.hpp"
#include "frontend/suite/comparison.hpp"
#include "frontend/suite/rewrite.hpp"
#include "frontend/suite/suite.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/sic1/puzzle.hpp"
#include "machines/tape/pattern_file.hpp"
#include "machines/text_image.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/rig.hpp"

#include <sys/mman.h>

namespace minuend::fuzz {
namespace {

Source source_of(const std::string& input) {
    return SourceText::from_bytes("input", input);
}

auto seeds_under(const char* folder, const char* extension) {
    return [=] { return files_under(folder, extension); };
}

auto seed(const char* text) {
    return [=] { return std::vector<std::string>{text}; };
}

void fuzz_description(const std::string& input) {
    const Description description = parse_description(test::registry(), source_of(input));
    try {
        if (parse_description(test::registry(), source_of(description.yaml)).yaml != description.yaml) {
            throw Error("it changed");
        }
    } catch (const Error& error) {
        throw std::logic_error(std::string("a resolved description does not read back: ") + error.what());
    }
    if (!suite::is_utf8(description.summary)) {
        throw std::logic_error("a description's text is not UTF-8");
    }
    ScriptedHost host;
    engines_for(test::registry(), *build_machine(test::registry(), description, host));
}

void fuzz_suite(const std::string& input) {
    const suite::Suite parsed = suite::parse_suite(test::registry(), source_of(input));
    std::vector<suite::Replacement> replacements;
    for (const suite::Expectation& expectation : parsed.cases.front().expectations) {
        replacements.push_back({expectation.wanted, expectation.parent, "a\nb\n", true});
    }
    suite::rewrite_values(parsed.source, *parsed.document, replacements);
}

/// Assembles for a machine, disassembles, and runs a little way.
auto fuzz_language(const char* machine, const std::vector<std::string>& overrides = {}) {
    const Description description = load_description(test::registry(), machine, overrides);
    return [description](const std::string& input) {
        const Descriptor file(memfd_create("input", MFD_CLOEXEC));
        const std::string path = "/proc/self/fd/" + std::to_string(file.get());
        write_file(path, input);
        const Language& language = *find_named(test::registry().languages, description.language);
        Program program = language.assemble({.paths = {path}, .listing = true}, description);
        if (language.disassemble) {
            language.disassemble(program, description);
        }
        ScriptedHost host("1 2 3");
        const auto built = build_machine(test::registry(), description, host);
        built->load(std::move(program));
        exercise(*built);
    };
}

void fuzz_sic1_input(const std::string& input) {
    for (const std::string format : {"numbers", "characters", "strings"}) {
        const Program echo{.image = {253, 254, 0, 6, 6, 0}};
        test::Rig({.machine = "sic1",
                   .overrides = {"devices.input.format=" + format},
                   .engine = "cycle",
                   .input = input},
                  echo)
            .run(100);
    }
}

} // namespace

std::vector<Target> text_targets() {
    // A small memory keeps `.zero 1000000000` from passing for a hang.
    const auto esi = fuzz_language("esi", {"devices.ram.size=256KiB"});
    return {
        {"description", fuzz_description, seeds_under("configs", ".yaml")},
        {"override",
         [](const std::string& input) { load_description(test::registry(), "subleq16", {input}); },
         seed("devices.boot={type: rom, at: -4, size: 2KiB}")},
        {"suite", fuzz_suite, seeds_under("tests/suites", ".yaml")},
        {"puzzle",
         [](const std::string& input) { sic1::make_test_sets(sic1::parse_puzzle(source_of(input)), 1, 0); },
         seeds_under("firmware/sic1/puzzles", ".yaml")},
        {"esi", esi, seeds_under("firmware/esi", ".s")},
        {"elf", esi, [] { return std::vector{elf_seed()}; }},
        {"subleq", fuzz_language("subleq16"),
         seed(".macro m a\n.word \\a, 1 << 2, x\\@\nx\\@:\n.endm\n.rept 2\nm 'a'\n.endr\nsubleq =5, -1\n")},
        {"sic1", fuzz_language("sic1"), seeds_under("firmware/sic1", ".sic")},
        {"sic1-input", fuzz_sic1_input, seed("1, -2\n3")},
        {"xusto", fuzz_language("xusto"), seeds_under("firmware/xusto", ".xs2")},
        {"evochora", fuzz_language("evochora"), seeds_under("firmware/evochora", ".evo")},
        {"decimal", [](const std::string& input) { parse_decimal_image(source_of(input), 16); },
         seed("1, -2 # c\n65535")},
        {"hex", [](const std::string& input) { parse_hex_image(source_of(input)); },
         seed("0x01ff, 2a # c\n")},
        {"symbols", [](const std::string& input) { format_symbols(parse_symbols(source_of(input))); },
         seed("minuend-symbols 1\n0x10 main\n")},
        {"pattern", [](const std::string& input) { tape::parse_pattern(source_of(input), 64); },
         seed("0 1 # c\n1 2\n")},
        {"typing", [](const std::string& input) { parse_typing(input); },
         seed("a\\n{+shift}{left}{-shift}{wait 10}")},
    };
}

} // namespace minuend::fuzz
