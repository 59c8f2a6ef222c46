#include "core/error.hpp"
#include "frontend/suite/rewrite.hpp"

#include <catch2/catch.hpp>
#include <random>

using namespace minuend;

namespace {

/// Gives `v`, in the map under `m`, a new value.
std::string rewritten(const std::string& yaml, const std::string& value, bool is_text) {
    const Source source = SourceText::from_bytes("s", yaml);
    const Node root = parse_yaml(source);
    return suite::rewrite_values(source, root, {{root.find("m")->find("v"), root.find("m"), value, is_text}});
}

} // namespace

TEST_CASE("a value is rewritten in place, whatever its style") {
    const auto [before, after] = GENERATE(table<std::string, std::string>({
        {"m:\n  v: 1   # why\n# end\n", "m:\n  v: 42   # why\n# end\n"},
        {"m:\n  v:\n  w: 1\n", "m:\n  v: 42\n  w: 1\n"},
        {"m:\n  v:  # why\n", "m:\n  v: 42  # why\n"},
        {"m:\n  v: ~", "m:\n  v: 42"},
        {"m:\n  v:", "m:\n  v: 42"},
        {"m: {é: 1, v: , w: 2}\n", "m: {é: 1, v: 42, w: 2}\n"},
        {"m: {\"v\": 'it''s'}\n", "m: {\"v\": 42}\n"},
        {"m:\n  v: \"a\\\" #\n    b\" # why\n", "m:\n  v: 42 # why\n"},
        {"m:\n  v: [1, [\"]\"]] # why\n", "m:\n  v: 42 # why\n"},
        {"m:\n  v:\n  - 1\n  - 2\n  w: 1\n", "m:\n  v: 42\n  w: 1\n"},
        {"m:\n  v: |- # why\n    a\n\n    # b\n\n  # next\n  w: 1\n",
         "m:\n  v: 42 # why\n\n  # next\n  w: 1\n"},
        {"a: &x 1\nm:\n  v: *x\n", "a: &x 1\nm:\n  v: 42\n"},
    }));
    CHECK(rewritten(before, "42", false) == after);
}

TEST_CASE("lines of text become a block where one is safe") {
    CHECK(rewritten("m:\n  v: # why\n  w: 1\n", "a\n\n b\n", true) ==
          "m:\n  v: | # why\n    a\n\n     b\n  w: 1\n");
    CHECK(rewritten("m: {v: x}\n", "a\nb\n", true) == "m: {v: \"a\\nb\\n\"}\n");
    CHECK(rewritten("m:\n  v:\n", "a \nb\n", true) == "m:\n  v: \"a \\nb\\n\"\n");
}

TEST_CASE("any text survives being written over any other") {
    const std::vector<std::string> pieces{"a",
                                          " ",
                                          "\n",
                                          "\n",
                                          "#",
                                          ": ",
                                          "\"",
                                          "'",
                                          "\\",
                                          "\t",
                                          "\r",
                                          "é",
                                          "\u0085",
                                          "-",
                                          "|",
                                          "}",
                                          std::string(1, '\0')};
    std::mt19937 random(3);
    std::string yaml = "m:\n  v: # one\n  # two\n  w: 1 # three\n";
    for (int round = 0; round < 500; ++round) {
        std::string text;
        for (unsigned left = random() % 8; left > 0; --left) {
            text += pieces[random() % (round % 2 == 0 ? 5 : pieces.size())];
        }
        yaml = rewritten(yaml, text, true);
        REQUIRE(parse_yaml(SourceText::from_bytes("s", yaml)).find("m")->find("v")->text == text);
    }
    CHECK(rewritten(yaml, "1", false) == "m:\n  v: 1 # one\n  # two\n  w: 1 # three\n");
}

TEST_CASE("a rewrite that would change another value is refused") {
    CHECK_THROWS_WITH(rewritten("m:\n  v: &x 1\nother: *x\n", "2", false),
                      Catch::Contains("s:3:8: error: cannot update"));
}
