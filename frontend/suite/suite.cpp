#include "frontend/suite/suite.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/numbers.hpp"
#include "machines/loader.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <set>

namespace minuend::suite {
namespace {

/// A case's keys, falling back to the suite's defaults.
struct CaseSettings {
    const Settings& own;
    const Settings& defaults;

    const Settings& of(std::string_view key) const { return own.has(key) ? own : defaults; }
    bool has(std::string_view key) const { return of(key).has(key); }
    std::string text(std::string_view key) const { return has(key) ? of(key).text(key) : ""; }
    std::uint64_t count(std::string_view key, std::uint64_t otherwise) const {
        return has(key) ? of(key).count(key) : otherwise;
    }
    std::vector<std::string> texts(std::string_view key) const {
        return has(key) ? of(key).texts(key) : std::vector<std::string>{};
    }
    std::string path(std::string_view key) const {
        return has(key) ? path_beside(own.node().location.source->name(), text(key)) : "";
    }
};

void check_number(const Node& word) {
    if (word.kind == Node::Kind::null) {
        return;
    }
    if (word.kind != Node::Kind::scalar || word.quoted) {
        fail_at(word.location, "memory: expected a number, or a list of numbers");
    }
    try {
        bits_of(word.text);
    } catch (const Error& error) {
        fail_at(word.location, error.what());
    }
}

void add_words(const Node& memory, std::vector<Expectation>& all) {
    if (memory.kind != Node::Kind::map) {
        fail_at(memory.location, "memory: expected a map, as in {result: 42, 0x100: [1, 2, 3]}");
    }
    for (const Node& place : memory.items) {
        const std::string label = "memory at " + place.key;
        if (place.kind != Node::Kind::list) {
            check_number(place);
            all.push_back({Expectation::Kind::word, label, &place, &memory, {place.key}});
        }
        for (std::size_t index = 0; index < place.items.size(); ++index) {
            check_number(place.items[index]);
            all.push_back({Expectation::Kind::word,
                           fmt::format("{}, word {}", label, index),
                           &place.items[index],
                           &place,
                           {place.key},
                           index});
        }
    }
}

void add_report_fields(const Node& map, const Expectation& outer, std::vector<Expectation>& all) {
    if (map.kind != Node::Kind::map) {
        fail_at(map.location, "report: expected a map, as in {pc: 12}");
    }
    for (const Node& item : map.items) {
        Expectation field{Expectation::Kind::report, outer.label + "." + item.key, &item, &map, outer.path};
        field.path.push_back(item.key);
        if (item.kind == Node::Kind::map) {
            add_report_fields(item, field, all);
        } else {
            all.push_back(std::move(field));
        }
    }
}

Expectation dump_expectation(const Node& dump, const Settings& expect) {
    if (dump.find("crc32") == nullptr) {
        fail_at(dump.location, "dump: missing key 'crc32'; leave its value empty for --update to fill in");
    }
    const Settings range = expect.map("dump");
    const std::uint64_t end = range.has("end") ? range.count("end") : unlimited;
    if (end <= range.count("start")) {
        range.fail("end", "dump: 'end' must lie after 'start'");
    }
    return {Expectation::Kind::dump_crc32, "dump.crc32", dump.find("crc32"), &dump, {},
            range.count("start"),          end};
}

Expectation::Kind kind_of(const Node& item) {
    using enum Expectation::Kind;
    for (const auto& [name, kind] :
         {std::pair{"output_contains", output_contains}, {"output_file", output_file}, {"screen", screen}}) {
        if (item.key == name) {
            if (item.text.empty()) {
                fail_at(item.location, fmt::format("{}: expected {}", name,
                                                   kind == output_contains ? "some text" : "a file name"));
            }
            return kind;
        }
    }
    return item.key == "stop" ? stop : item.key == "output" ? output : count;
}

/// Works on the map as it was written, since Settings drops the values that were left empty.
std::vector<Expectation> read_expectations(const Node& written, const Settings& checked) {
    std::vector<Expectation> all;
    for (const Node& item : written.items) {
        if (item.key == "memory") {
            add_words(item, all);
        } else if (item.key == "report") {
            add_report_fields(item, {.label = "report"}, all);
        } else if (item.key == "dump") {
            all.push_back(dump_expectation(item, checked));
        } else {
            all.push_back({kind_of(item), item.key, &item, &written});
        }
    }
    if (all.empty()) {
        fail_at(written.location, "the case expects nothing, so it could never fail");
    }
    return all;
}

void read_input(const CaseSettings& settings, Case& test) {
    const bool overrides_input =
        settings.own.has("input") || settings.own.has("input_file") || settings.own.has("replay");
    const Settings& chosen = overrides_input ? settings.own : settings.defaults;
    if (chosen.has("input") && chosen.has("input_file")) {
        chosen.fail("input_file", "give 'input' or 'input_file', not both");
    }
    if (chosen.has("replay")) {
        if (chosen.has("input") || chosen.has("input_file") || settings.own.has("keys") ||
            chosen.has("keys")) {
            chosen.fail("replay",
                        "a recording holds all the input: leave out 'input', 'input_file' and 'keys'");
        }
        test.recording = settings.path("replay");
        return;
    }
    test.input = chosen.has("input") ? chosen.text("input") : "";
    test.input_file = chosen.has("input_file") ? settings.path("input_file") : "";
    if (settings.has("keys")) {
        test.keys = read_key_script(settings.of("keys").maps("keys"));
    }
}

std::string machine_of(const CaseSettings& settings) {
    const std::vector<std::string> builtin = builtin_description_names();
    std::string name = settings.text("machine");
    if (std::ranges::find(builtin, name) != builtin.end()) {
        return name;
    }
    if (!file_exists(settings.path("machine"))) {
        settings.of("machine").fail(
            "machine", fmt::format("there is no machine or file '{}'{}", name, suggestion(name, builtin)));
    }
    return settings.path("machine");
}

Case read_case(const Node& written, const CaseSettings& settings) {
    Case test;
    test.name = settings.own.text("name");
    test.location = settings.own.node("name").location;
    read_input(settings, test);
    if (settings.has("machine")) {
        test.machine = machine_of(settings);
    } else if (test.recording.empty()) {
        settings.own.fail("machine", "missing key 'machine', here or under 'defaults'");
    }
    for (const Settings* layer : {&settings.defaults, &settings.own}) {
        if (layer->has("set")) {
            std::ranges::copy(layer->texts("set"), std::back_inserter(test.overrides));
        }
    }
    test.program = settings.path("program");
    test.seed = settings.count("seed", 0);
    test.limits = {settings.count("max_instructions", unlimited), settings.count("max_cycles", unlimited)};
    test.engines = settings.texts("engines");
    test.expectations = read_expectations(*written.find("expect"), settings.own.map("expect"));
    return test;
}

std::uint64_t bytes_in(const Node& node) {
    constexpr std::uint64_t bytes_of_a_value = 8;
    std::uint64_t bytes = bytes_of_a_value + node.text.size();
    for (const Node& item : node.items) {
        bytes += bytes_in(item);
    }
    return bytes;
}

/// Each case copies the defaults, so a small file could otherwise take a huge amount of memory.
void check_defaults_size(const Settings& top, std::size_t cases) {
    constexpr std::uint64_t max_bytes = 32 << 20;
    if (bytes_in(top.node("defaults")) > max_bytes / cases) {
        top.fail("defaults", fmt::format("once for each of {} cases, the defaults pass the limit of {}; give "
                                         "long input as an 'input_file'",
                                         with_commas(cases), format_bytes(max_bytes)));
    }
}

} // namespace

std::uint64_t bits_of(const std::string& number) {
    return number.starts_with('-') ? static_cast<std::uint64_t>(parse_signed(number))
                                   : parse_unsigned(number);
}

Suite parse_suite(const Registry& registry, const Source& source) {
    Suite suite{source, std::make_shared<const Node>(parse_yaml(source))};
    check_format_version(*suite.document, "suite");
    const Settings top(*suite.document, suite_keys(registry));
    const Settings defaults = top.map("defaults");
    const std::vector<Settings> cases = top.maps("cases");
    if (cases.empty()) {
        top.fail("cases", "the suite has no cases");
    }
    check_defaults_size(top, cases.size());
    std::set<std::string> names;
    for (std::size_t index = 0; index < cases.size(); ++index) {
        suite.cases.push_back(
            read_case(suite.document->find("cases")->items[index], {cases[index], defaults}));
        if (!names.insert(suite.cases.back().name).second) {
            cases[index].fail("name", "an earlier case has the same name");
        }
    }
    return suite;
}

} // namespace minuend::suite
