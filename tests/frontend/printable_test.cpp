#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>

namespace minuend::test {

namespace {

/// A folder of files whose names, and the names in them, hold an escape character.
struct EscapeFolder : Scratch {
    EscapeFolder() {
        write("e\x1B[m.s", "main: subleq 1, 2, main # e\x1B[m\n");
        write("bad e\x1B[m.s", "nonsense\n");
        write("e\x1B[m.sic", "subleq @OUT, @IN ; e\x1B[m\nsubleq 9, 9, 0\n");
        write("e\x1B[m.xs2", "\\zz:1/\nH");
        write("e\x1B[m.evo", "NOP # e\x1B[m\n");
        write("e\x1B[m.txt", "10 20 30");
        write("a.dec", "3 3 0 0");
        write("fault.dec", "2 2 0 0");
        write("e.sym", "minuend-symbols 1\n0 e\x1B[m\n");
        write("m.yaml", R"(extends: subleq16
name: "e\e[m"
summary: "e\e[m"
devices: {"e\e[m": {type: ram, at: 0, size: 4}, ram: null}
)");
        write("p.yaml", R"(version: 1
name: "e\e[m"
task: "e\e[m"
tests: [{input: [1], output: [-1]}]
)");
        write("e\x1B[m.yaml", R"(version: 1
defaults: {machine: subleq16, program: a.dec, max_instructions: 1}
cases:
  - {name: "e\e[m\nok      forged", expect: {instructions: 2}}
  - {name: missing, program: "no\nok      e\e[m.dec", expect: {instructions: 1}}
)");
    }

    std::string output_of(const std::vector<std::string>& arguments) const {
        const Outcome outcome = run_minuend(arguments, {.folder = folder()});
        return outcome.out + outcome.err;
    }
};

} // namespace

TEST_CASE("no name, path or source line sends an escape character to the terminal") {
    using Arguments = std::vector<std::string>;
    const EscapeFolder folder;
    for (const Arguments& arguments : std::vector<Arguments>{
             {"e\x1B[m"},
             {"run", "--e\x1B[m"},
             {"run", "missing e\x1B[m.img"},
             {"run", "bad e\x1B[m.s"},
             {"run", "e\x1B[m.xs2"},
             {"run", "e\x1B[m.txt", "--headless", "--max-instructions", "1"},
             {"run", "a.dec", "-m", "m.yaml", "--engine", "none"},
             {"run", "fault.dec", "-m", "esi", "--headless", "--symbols", "e.sym"},
             {"run", "a.dec", "--symbols", "e.sym", "--max-instructions", "1", "--profile"},
             {"run", "a.dec", "--symbols", "e.sym", "--max-instructions", "1", "--trace", "/dev/stdout"},
             {"asm", "e\x1B[m.s", "-o", "a.img", "--listing", "/dev/stdout"},
             {"debug", "e\x1B[m.s", "-m", "subleq16", "--batch", "-e", "list"},
             {"debug", "e\x1B[m.evo", "--batch", "-e", "list"},
             {"machines", "m.yaml"},
             {"score", "--puzzle", "p.yaml"},
             {"score", "e\x1B[m.sic", "--puzzle", "p.yaml"},
             {"score", "e\x1B[m.sic", "--puzzle", "sort"},
             {"test", "e\x1B[m.yaml"},
         }) {
        const std::string output = folder.output_of(arguments);
        CAPTURE(arguments, output);
        CHECK(output.find("e?[m") != std::string::npos);
        CHECK(output.find('\x1B') == std::string::npos);
    }
}

TEST_CASE("a line end in a name cannot forge a line") {
    const EscapeFolder folder;
    const std::string results = folder.output_of({"test", "e\x1B[m.yaml"});
    CHECK_THAT(results, Catch::StartsWith("FAILED  e?[m.yaml: e?[m?ok      forged") &&
                            Catch::Contains("\nERROR ") && !Catch::Contains("\nok"));
    CHECK_THAT(folder.output_of({"run", "a\nminuend: halted.img"}),
               Catch::Contains("cannot read") && !Catch::Contains("\nminuend:"));
}

} // namespace minuend::test
