#include "tests/machines/esi/compiler/c_programs.hpp"

using namespace minuend;
using Catch::Contains;

namespace {

std::string test_program(const std::string& name) {
    return test::source_path("tests/machines/esi/compiler/programs/" + name);
}

} // namespace

TEST_CASE("a C program has the C library, and C++ has its objects", "[slow]") {
    const std::string name = GENERATE("library.c", "heap.c", "objects.cxx");
    const std::string level = GENERATE("-O0", "-O2");
    CAPTURE(name, level);
    const test::CProject project;
    project.cc({level, "-Wall", "-Wextra", test_program(name), "-lm", "-o", "main.img"});
    CHECK(project.output() == "done\n");
}

TEST_CASE("a C program reads embedded files and writes its own") {
    const test::CProject project;
    project.write("a \"poem\".txt", "one\ntwo\n");
    project.write("empty", "");
    project.cc({"-O2", test_program("files.c"), "--embed", "data/poem.txt=a \"poem\".txt", "--embed=empty",
                "-o", "main.img"});
    CHECK(project.output() == "done\n");
    CHECK(project.read("a \"poem\".txt") == "one\ntwo\n");
}

TEST_CASE("a timer handler in C may interrupt anything", "[slow]") {
    const std::string machine = GENERATE("esi", "esi-napkin");
    const test::CProject project;
    project.cc({"-O2", test_program("timer.c"), "-m", machine, "-o", "main.img"});
    CHECK(project.output({"--clock", "virtual", "--set", "devices.timer.period=1009"}) == "done\n");
}

TEST_CASE("C and ESI assembly call each other, and inline words work", "[slow]") {
    const std::string level = GENERATE("-O0", "-O2");
    const std::string engine = GENERATE("cycle", "interp");
    const test::CProject project;
    project.cc({level, test_program("mixed.c"), test_program("mixed.s"), "-o", "main.img"});
    CHECK(project.output({"--engine", engine}) == "done\n");
}

TEST_CASE("a naked C function can be the interrupt handler", "[slow]") {
    const test::CProject project;
    project.build(R"(
        volatile int ticks;
        __attribute__((naked)) void handler(void) { __asm__(".word 152, ticks, .+4\n.word 224, 224, 5"); }
        void (*const volatile pointer)(void) = handler;
        int main(void) {
            __asm__ volatile(".word 12, 12, .+4\n.word pointer, 12, .+4\n.word 12, 0, .+4");
            for (volatile int i = 0; ticks < 3; ++i) {}
            return 20 + ticks;
        })");
    CHECK(project.run({"--max-instructions", "100000000"}).status == 23);
}

TEST_CASE("a C program has its arguments, its input and an exit status", "[slow]") {
    const test::CProject project;
    const std::string machine = GENERATE("esi", "esi-napkin");
    project.build(R"(
        #include <esi.h>
        #include <stdio.h>
        int main(int count, char** words) {
            while (*words) printf("[%s]", *words++);
            for (int c; (c = getchar()) != EOF;) printf(" %d", c);
            __subleq_putchar('0' + __subleq_getchar());
            return 40 + count;
        })",
                  {"-m", machine, "--arg", "-x", "--arg=two \"words\"\n", "--arg", ""});
    const test::Outcome outcome = project.run({}, "a\xff");
    CHECK(outcome.out == "[main][-x][two \"words\"\n][] 97 2550");
    CHECK(outcome.status == (machine == "esi" ? 44 : 0));
}

TEST_CASE("a failed assertion in C says so, and aborts", "[slow]") {
    const test::CProject project;
    project.build("#include <assert.h>\nint main(int count, char** words) { assert(count == 2); }");
    const test::Outcome outcome = project.run();
    CHECK_THAT(outcome.out, Contains("count == 2"));
    CHECK(outcome.status == 134);
}

TEST_CASE("a sleeping C program lets the host rest", "[slow]") {
    const test::CProject project;
    project.build("#include <unistd.h>\nint main(void) { sleep(1); }", {"-m", GENERATE("esi", "esi-napkin")});
    const auto start = std::chrono::steady_clock::now();
    const test::Outcome outcome = project.run({"--clock", "host"});
    CHECK(std::chrono::steady_clock::now() - start >= std::chrono::seconds(1));
    CHECK(outcome.status == 0);
    CHECK(outcome.cpu_seconds < 0.5);
}

TEST_CASE("the C examples run", "[slow]") {
    const test::CProject project;
    const auto example = [](const std::string& name) { return test::source_path("examples/c/" + name); };
    CHECK(project.minuend({"run", example("words.c")}, "b a, B.").out == "     2 b\n     1 a\n");

    project.cc({"-O2", "-Wall", "-Wextra", example("sampler.c"), example("triangle.s"), "-o", "main.img"});
    CHECK_THAT(
        project.output(),
        Catch::Matches("C: +1800030000, in [1-9]\\d* samples\nassembly: 1800030000, in [1-9]\\d* samples\n"));

    project.cc({"-O2", "-Wall", "-Wextra", example("life.c"), "-o", "main.img"});
    project.output({"--max-instructions", "100000000", "--screenshot", "life.png"});
    CHECK(project.read("life.png").size() > 5000); // a blank screen takes a third of that
}
