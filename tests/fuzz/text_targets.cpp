#include "core/error.hpp"
#include "core/keys.hpp"
#include "core/text/debug_files.hpp"
#include "core/text/unicode.hpp"
#include "frontend/suite/checks.hpp"
#include "frontend/suite/rewrite.hpp"
#include "frontend/suite/suite.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/program/text_image.hpp"
#include "machines/sic1/puzzle/puzzle.hpp"
#include "machines/soup/pattern_file.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/rig.hpp"

namespace minuend::fuzz {
namespace {

void fuzz_description(const std::string& input) {
    const Description description = parse_description(test::registry(), source_of(input));
    std::string again;
    try {
        again = parse_description(test::registry(), source_of(description.yaml)).yaml;
    } catch (const Error& error) {
        again = error.what();
    }
    expect(again == description.yaml, "a resolved description reads back as: " + again);
    expect(is_utf8(description.summary), "a description's text is not UTF-8");
    ScriptedHost host;
    engines_for(test::registry(), *build_machine(test::registry(), description, host));
}

/// Checks a suite's first case against a fixed machine, and updates its expected values.
void fuzz_suite(const Machine& machine, const std::string& input) {
    const suite::Suite parsed = suite::parse_suite(test::registry(), source_of(input));
    suite::Case checked = parsed.cases.front();
    std::erase_if(checked.expectations, [](const suite::Expectation& expectation) {
        return expectation.kind == suite::Expectation::Kind::output_file;
    });
    std::vector<suite::Replacement> replacements;
    for (const suite::Mismatch& mismatch :
         suite::check_expectations(checked, {machine, Stop::limit, "a\nb\n"})) {
        if (const auto& correction = mismatch.correction) {
            replacements.push_back({mismatch.expectation->wanted, mismatch.expectation->parent,
                                    correction->value, correction->form == suite::Correction::Form::text});
        }
    }
    if (!replacements.empty()) {
        suite::rewrite_values(parsed.source, *parsed.document, replacements);
    }
}

auto suite_target() {
    return [rig = std::make_shared<test::Rig>(test::RigOptions{"sic1"}, "builtin:firmware/sic1/add.sic")](
               const std::string& input) { fuzz_suite(*rig->machine, input); };
}

std::vector<std::string> suite_seeds() {
    std::vector<std::string> seeds = files_under("tests/suites", ".yaml");
    seeds.emplace_back(
        "cases:\n- name: a\n  machine: sic1\n  expect:\n    output: | # c\n      x\n    cycles: &n 7\n"
        "    memory: {'@IN': *n, 0x2: [1, , -3]}\n    dump: {end: 9, crc32: }\n"
        "    report:\n      pc:\n      - 1\n      state: {bytes_accessed: \"x\"}\n");
    return seeds;
}

/// The first byte chooses the port's format.
auto input_port_target() {
    std::vector<Description> machines;
    for (const std::string format : {"numbers", "characters", "strings"}) {
        machines.push_back(load_description(test::registry(), "sic1", {"devices.input.format=" + format}));
    }
    return [machines](const std::string& input) {
        ScriptedHost host(input.substr(std::min<std::size_t>(input.size(), 1)));
        const auto machine = build_machine(
            test::registry(), machines[static_cast<std::uint8_t>(input[0]) % machines.size()], host);
        machine->load({.image = {253, 254, 0, 6, 6, 0}});
        choose_engine(test::registry(), *machine, "cycle");
        machine->run({100});
    };
}

void fuzz_symbols(const std::string& input) {
    const std::string written = format_symbols(parse_symbols(source_of(input)));
    expect(format_symbols(parse_symbols(source_of(written))) == written, "symbols do not read back");
}

} // namespace

std::vector<Target> text_targets() {
    return {
        {"description", fuzz_description, seeds_under("configs", ".yaml")},
        {"override",
         [](const std::string& input) { load_description(test::registry(), "subleq16", {input}); },
         seeds_of({"devices.boot={type: rom, at: -4, size: 2KiB}"})},
        {"suite", suite_target(), suite_seeds},
        {"puzzle",
         [](const std::string& input) { sic1::make_test_sets(sic1::parse_puzzle(source_of(input)), 1, 0); },
         seeds_under("firmware/sic1/puzzles", ".yaml")},
        {"sic1-input", input_port_target(), seeds_of({"01, -2\n3", "1ab", "2\xFF\xFE\x3D\xD8\x01\xDE"})},
        {"decimal", [](const std::string& input) { parse_decimal_image(source_of(input), 16); },
         seeds_of({"1, -2 # c\n65535"})},
        {"hex", [](const std::string& input) { parse_hex_image(source_of(input)); },
         seeds_of({"0x01ff, 2a # c\n"})},
        {"symbols", fuzz_symbols, seeds_of({"minuend-symbols 1\n0x10 main\n"})},
        {"pattern", [](const std::string& input) { soup::parse_pattern(source_of(input), 64); },
         seeds_of({"0 1 # c\n1 2\n"})},
        {"typing", [](const std::string& input) { parse_typing(input); },
         seeds_of({"a\\n{+shift}{left}{-shift}{wait 10}"})},
    };
}

} // namespace minuend::fuzz
