#include "core/error.hpp"
#include "core/settings.hpp"

#include <catch2/catch.hpp>

using namespace minuend;
using Catch::Contains;

namespace {

Node yaml_of(const std::string& text) {
    return parse_yaml(SourceText::from_bytes("f", text));
}

Settings sample_settings(const std::string& yaml) {
    using enum Key::Type;
    return {yaml_of(yaml),
            {{.name = "flag", .type = boolean, .fallback = "false"},
             {.name = "period", .type = count, .fallback = "7", .min = 1, .max = 1000},
             {.name = "at", .type = address},
             {.name = "size", .type = size, .choices = {"program"}},
             {.name = "order", .type = choice, .list = true, .choices = {"source", "target"}},
             {.name = "halt",
              .type = map,
              .fallback = "{}",
              .keys = {{.name = "code", .type = integer, .fallback = "-1"}}},
             {.name = "io", .type = map, .keys = {{.name = "at", .type = address, .required = true}}}}};
}

} // namespace

TEST_CASE("YAML nodes have source locations, and aliases and merges are expanded") {
    const Node root = yaml_of("a: &base {x: 1, y: \"2\"}\nb:\n  <<: *base\n  x: 3\nc:\n");
    CHECK(root.find("a")->find("y")->quoted);
    CHECK(root.find("b")->find("y")->text == "2");
    const Node& x = *root.find("b")->find("x");
    CHECK(std::tuple(x.text, x.location.line, x.location.column, x.key_location.column) ==
          std::tuple("3", 4, 6, 3));
    CHECK(root.find("c")->kind == Node::Kind::null);
    CHECK(yaml_of(R"("\_\N\xE9")").text == "\u00A0\u0085é");
    CHECK(yaml_of("a: x\u00A0y \u00A0 # c").find("a")->text == "x\u00A0y");
    CHECK(yaml_of("a: |\n  text").find("a")->text == "text\n");
}

TEST_CASE("YAML that is written reads back the same") {
    const Node root =
        yaml_of("a: {b: {c: [1, -4, 'x, y', \"null\", \"\"], d: ~}}\n'e: f': \"\\t\\n\\\"é\\0\"\n");
    const Node again = yaml_of(to_yaml(root));
    CHECK(to_yaml(again) == to_yaml(root));
    CHECK(again.find("e: f")->text == root.find("e: f")->text);
    CHECK(again.find("a")->find("b")->find("c")->items.at(3).quoted);
}

TEST_CASE("malformed YAML is refused with its location and cause") {
    const auto [text, place, cause] = GENERATE(table<std::string, std::string, std::string>({
        {"a: 1\nb: 2\na: 3\n", "f:3:1:", "repeated key 'a'"},
        {"a:\n\tb: 1\n", "f:2:1:", "tab"},
        {"a:\n  b: 1\n\tc: 2\n", "f:3:1:", "tab"},
        {"a: \u201Cx\u201D\n", "f:1:4:", "curly quote"},
        {"a:\n\u00A0\u00A0b: 1\n", "f:2:1:", "no-break space"},
        {"a:\u00A01\nb: 2\n", "f:1:3:", "no-break space"},
        {"```yaml\na: 1\n```\n", "f:1:1:", "Markdown"},
        {"a: 1\nb: \"x\nc: 2\n", "f:2:1:", "never closed"},
        {"a: {b: 1\nc: 2\n", "f:1:4:", "'}'"},
        {"a: 1\n  b: 2\n", "f:2:4:", "indentation"},
        {"a: 1\n---\nb: 2\n", "f:3:1:", "one YAML document"},
        {",", "f:1:1:", "one YAML document"},
        {"a: &x [*x]\n", "f:1:8:", "contains it"},
        {"a: !!int 1\n", "f:1:4:", "tags"},
        {"[a]: 1\n", "f:1:1:", "key"},
        {"a: \x01\n", "f:1:4:", "control character"},
    }));
    CHECK_THROWS_WITH(yaml_of(text), Contains(place) && Contains(cause));
}

TEST_CASE("settings fill in defaults, also for a null") {
    const Settings settings = sample_settings("period: null\norder: [target, source]\n");
    CHECK_FALSE(settings.boolean("flag"));
    CHECK(settings.count("period") == 7);
    CHECK(settings.map("halt").integer("code") == -1);
    CHECK(settings.texts("order") == std::vector<std::string>{"target", "source"});
    CHECK_FALSE(settings.has("io"));
}

TEST_CASE("addresses count back from the top, and stay inside the address space") {
    CHECK(sample_settings("at: -4").address("at", 32) == 0xFFFF'FFFC);
    CHECK(sample_settings("at: -1").address("at", 64) == unlimited);
    CHECK(sample_settings("at: -256").address("at", 8) == 0);
    CHECK(sample_settings("at: 255").address("at", 8) == 255);
    CHECK_THROWS_WITH(sample_settings("at: 256").address("at", 8), Contains("f:1:5:") && Contains("8-bit"));
    CHECK_THROWS_AS(sample_settings("at: -257").address("at", 8), SourceError);
}

TEST_CASE("sizes are in address units unless they name a unit") {
    const auto [text, amount, in_bytes] =
        GENERATE(table<std::string, std::uint64_t, bool>({{"12", 12, false},
                                                          {"0x1B", 27, false},
                                                          {"12B", 12, true},
                                                          {"2 KiB", 2048, true},
                                                          {"0x10MiB", 16 << 20, true}}));
    const Size size = sample_settings("size: " + text).size("size");
    CHECK(std::pair(size.amount, size.in_bytes) == std::pair(amount, in_bytes));
}

TEST_CASE("wrong settings are refused with their location and cause") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"peroid: 1", "f:1:1: error: unknown key 'peroid'; did you mean 'period'?"},
        {"halt: {code:1}", "a space must follow the colon"},
        {"period: 010", "f:1:9: error: period: '010' is ambiguous"},
        {"period: 0", "the least is 1"},
        {"period: 1001", "the most is 1,000"},
        {"period: \"5\"", "not text in quotes"},
        {"period: [5]", "expected a number, not a list"},
        {"flag: yes", "expected true or false"},
        {"size: 4MB", "B, KiB, MiB or GiB, or program"},
        {"size: 17179869184GiB", "not a size"},
        {"order: source", "expected a list"},
        {"order: [sorce]", "did you mean 'source'?"},
        {"io: {}", "f:1:5: error: missing key 'at'"},
        {"io: 4", "expected a map"},
        {"[1]", "expected a map"},
    }));
    CHECK_THROWS_WITH(sample_settings(text), Contains(message));
    CHECK_THROWS_WITH(sample_settings("flag: 1\nperiod: x\n"), Contains("f:1:7:") && Contains("f:2:9:"));
}
