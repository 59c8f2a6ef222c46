#include "core/error.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>

using namespace minuend;
using Catch::Contains;

namespace {

Description description_from(const std::string& yaml, const std::vector<std::string>& overrides = {}) {
    return parse_description(test::registry(), SourceText::from_bytes("m.yaml", yaml), overrides);
}

const Settings& device_settings(const Description& description, std::string_view name) {
    const Component* device = find_named(description.devices, name);
    REQUIRE(device != nullptr);
    return device->settings;
}

} // namespace

TEST_CASE("every built-in description loads under its own name, and resolves to itself") {
    REQUIRE(builtin_description_names().size() >= 8);
    for (const std::string& name : builtin_description_names()) {
        const Description description = load_description(test::registry(), name);
        CHECK(description.name == name);
        CHECK_FALSE(description.summary.empty());
        CHECK_THAT(description.yaml, !Contains("extends"));
        CHECK(description_from(description.yaml).yaml == description.yaml);
    }
}

TEST_CASE("a description in version 1 of the format opens") {
    const Description description =
        load_description(test::registry(), test::source_path("tests/samples/description-1.yaml"));
    CHECK(description.clock_rate == 2'000'000);
    CHECK(names_of(description.devices) == std::vector<std::string>{"ram", "console", "boot", "screen"});
    CHECK(description.cpu.settings.map("halt").address("pc_from", 16) == 0x4000);
}

TEST_CASE("extends merges maps, replaces lists, and lets a null remove") {
    const test::Scratch scratch;
    scratch.write("lib/slow é.YAML", "extends: esi\ndevices: {ram: {wait_states: 3}, screen: null}\n");
    const std::string path =
        scratch.write("top/mine.yaml",
                      "extends: ../lib/slow é.YAML\ncpu: {operands: [target, source, branch], io: null}\n");
    const Description description = load_description(test::registry(), path);
    CHECK(description.name == "mine");
    CHECK(device_settings(description, "ram").count("wait_states") == 3);
    CHECK(device_settings(description, "ram").text("size") == "1536MiB");
    CHECK_FALSE(device_settings(description, "timer").has("wait_states"));
    CHECK(find_named(description.devices, "screen") == nullptr);
    CHECK(description.cpu.settings.texts("operands") ==
          std::vector<std::string>{"target", "source", "branch"});
    CHECK_FALSE(description.cpu.settings.has("io"));
}

TEST_CASE("overrides are YAML, and the last one wins") {
    const Description description =
        load_description(test::registry(), "esi",
                         {"devices.timer.period=5", "devices.timer.period=97", "devices.clock=null",
                          "devices.screen={width: 8}", "devices.boot={type: rom, at: 0x70000000, size: 16}"});
    CHECK(device_settings(description, "timer").count("period") == 97);
    CHECK(device_settings(description, "screen").count("width") == 8);
    CHECK(device_settings(description, "screen").count("height") == 512);
    CHECK(description.devices.back().type == "rom");
    CHECK(find_named(description.devices, "clock") == nullptr);
}

TEST_CASE("a wrong description is refused with the location of the error") {
    const auto [yaml, place, cause] = GENERATE(table<std::string, std::string, std::string>({
        {"", "1:1", "expected a machine description"},
        {"name: x\n", "1:1", "missing key 'cpu'"},
        {"version: 2\nnovelty: 1\n", "1:10", "only version 1"},
        {"extends: esii\n", "1:10", "did you mean 'esi'?"},
        {"extends: none.yaml\n", "1:10", "No such file"},
        {"extends: esi\ndevice: {}\n", "2:1", "did you mean 'devices'?"},
        {"extends: esi\nlanguage: esii\n", "2:11", "did you mean 'esi'?"},
        {"extends: esi\ncpu: {type: subleg}\n", "2:13", "did you mean 'subleq'?"},
        {"extends: esi\ndevices:\n  timer: {peroid: 1}\n", "3:11", "did you mean 'period'?"},
        {"extends: esi\ndevices:\n  timer: {period: 010}\n", "3:19", "ambiguous"},
        {"extends: esi\ndevices:\n  timr: {period: 1}\n", "3:3", "did you mean 'timer'?"},
        {"extends: esi\ndevices:\n  scren: null\n", "3:3", "did you mean 'screen'?"},
        {"extends: esi\ndevices:\n  extra: {at: 1}\n", "3:3", "'type'"},
        {"extends: esi\ndevices:\n  ram: {wait_states: 65536}\n", "3:22", "the most is 65,535"},
        {"extends: esi\ndevices: [ram]\n", "2:10", "expected a map"},
        {"extends: subleq16\ndevices:\n  boot: {type: rom, at: 8, size: 1}\n", "3:25", "overlaps 'ram'"},
        {"extends: subleq16\ndevices:\n  console: {at: 65536}\n", "3:17", "outside"},
        {"extends: subleq16\ndevices:\n  console: null\n  ram: {at: 2}\n", "4:13", "outside"},
    }));
    ScriptedHost host;
    CHECK_THROWS_WITH(build_machine(test::registry(), description_from(yaml), host),
                      Contains("m.yaml:" + place + ": error: ") && Contains(cause));
}

TEST_CASE("a wrong override is shown as it was typed") {
    const auto [assignment, message] = GENERATE(table<std::string, std::string>({
        {"devices.timer.peroid=1", "--set:1:15: error: unknown key 'peroid'"},
        {"devices.timer.period=x", "--set:1:22: error: period: 'x' is not a number"},
        {"devices.timer.period", "expected KEY=VALUE"},
        {"devices.timer.period=", "expected KEY=VALUE"},
        {"devices..period=1", "expected the name of a key"},
        {"extends=sic1", "only in a file"},
    }));
    CHECK_THROWS_WITH(load_description(test::registry(), "esi", {assignment}), Contains(message));
}

TEST_CASE("a loop of extends is named") {
    const test::Scratch scratch;
    scratch.write("b.yaml", "extends: ./a.yaml\n");
    CHECK_THROWS_WITH(load_description(test::registry(), scratch.write("a.yaml", "extends: b.yaml\n")),
                      Contains("b.yaml:1:10:") && Contains("loop"));
}
