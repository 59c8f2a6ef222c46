#include "core/source.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>

using namespace minuend;
using Catch::Contains;

TEST_CASE("machines lists the built-in machines with their summaries") {
    const test::Outcome listed = test::run_minuend({"machines"});
    CHECK(listed.status == 0);
    CHECK_THAT(listed.out, Contains("\nsic1-game ") && Contains("The classic 16-bit SUBLEQ machine"));
}

TEST_CASE("a machine is shown with its map and engines, as a description of itself") {
    const test::Outcome shown =
        test::run_minuend({"machines", "esi-napkin", "--set", "devices.ram.wait_states=3"});
    CHECK_THAT(shown.out, Contains("period: 800000") && Contains("#   cycle") && Contains("the default"));
    CHECK_THAT(shown.out, Contains("#   0x5FE70000  0x5FFFFFFF  screen    framebuffer  3 "));
    const test::Scratch scratch;
    CHECK(test::run_minuend({"machines", scratch.write("copy.yaml", shown.out)}).out == shown.out);
}

TEST_CASE("machines refuses what it cannot show") {
    const auto [arguments, message] = GENERATE(table<std::vector<std::string>, std::string>({
        {{"machines", "sic2"}, "did you mean 'sic1'?"},
        {{"machines", "--set", "name=x"}, "needs a MACHINE"},
        {{"machines", "esi", "--schema"}, "only one of"},
        {{"machines", "subleq16", "--set", "devices.console.at=5"}, "overlaps"},
    }));
    const test::Outcome outcome = test::run_minuend(arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, Contains(message));
}

TEST_CASE("the schemas and the key reference are current") {
    const auto [command, flag, path] = GENERATE(table<std::string, std::string, std::string>({
        {"machines", "--schema", "schema/description.json"},
        {"machines", "--keys", "docs/description-keys.md"},
        {"cosim", "--schema", "schema/binding.json"},
        {"test", "--schema", "schema/suite.json"},
    }));
    INFO("to renew it: build/minuend " << command << " " << flag << " > " << path);
    const bool is_current =
        test::run_minuend({command, flag}).out == SourceText::read(test::source_path(path))->text();
    CHECK(is_current);
}

TEST_CASE("the tutorial quotes its files as they are") {
    const Source page = SourceText::read(test::source_path("docs/tutorial.md"));
    std::string files;
    for (const std::string name : {"pocket.yaml", "sketch.s", "suite.yaml"}) {
        files += SourceText::read(test::source_path("docs/tutorial/" + name))->text();
    }
    std::size_t quoted_lines = 0;
    bool quoting = false;
    for (std::uint32_t number = 1; number <= page->line_count(); ++number) {
        const std::string line(page->line(number));
        if (line.starts_with("```")) {
            quoting = line == "```yaml" || line == "```asm";
        } else if (quoting) {
            INFO(line);
            CHECK(files.find(line + '\n') != std::string::npos);
            ++quoted_lines;
        }
    }
    CHECK(quoted_lines > 30);
}
