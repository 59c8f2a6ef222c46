#include "core/text/debug_files.hpp"
#include "tests/machines/esi/compiler/c_programs.hpp"

using namespace minuend;
using Catch::Contains;

namespace {

void check_refused(const test::Outcome& outcome, const std::vector<std::string>& phrases) {
    CHECK(outcome.status == 2);
    for (const std::string& phrase : phrases) {
        CHECK_THAT(outcome.err, Contains(phrase));
    }
}

} // namespace

TEST_CASE("cc serves as a Makefile's CC, with objects, archives and assembly", "[slow]") {
    const test::CProject project;
    project.write("include/base.h", "#define BASE 10\n");
    project.write("main.c", "#include <base.h>\nint one(void), two(void), four(void);\n"
                            "int main(void) { return BASE + EXTRA + one() + two() + four(); }\n");
    project.write("one.c", "int one(void) { return 1; }\n");
    project.write("two.s", ".include \"lib/macros.s\"\n.globl two\ntwo: li R20, 2\nret\n");
    project.write(
        "four.S",
        "#if 0\nnonsense\n#endif\n.include \"lib/macros.s\"\n.globl four\nfour: li R20, EXTRA / 25\nret\n");
    project.write("Makefile",
                  "CPPFLAGS = -Iinclude -D EXTRA=100 -MMD\nCFLAGS = -O2 -g -Wall -std=c11\n"
                  "main.img: main.o two.o libparts.a\n\t$(CC) -o $@ main.o two.o -L. -lparts -lm\n"
                  "libparts.a: one.o four.o\n\triscv64-unknown-elf-ar rc $@ $^\n"
                  "two.o: two.s\n\t$(CC) -c $<\n");
    const test::Outcome made =
        test::run_process({"make", "CC=" + test::build_path("minuend") + " cc"}, project.options());
    INFO(made.out + made.err);
    REQUIRE(made.status == 0);
    CHECK(project.run().status == 117);
    CHECK_THAT(project.read("main.d"), Contains("include/base.h"));
    CHECK_THAT(project.try_cc({"-E", "-Iinclude", "-DEXTRA=5", "main.c"}).out, Contains("return 10 + 5"));
}

TEST_CASE("an object with assembly of version 1 still links", "[slow]") {
    const test::CProject project;
    project.build("int seven(void); int main(void) { return seven(); }",
                  {test::source_path("tests/samples/assembly-1.object")});
    CHECK(project.run().status == 7);
}

TEST_CASE("faults, traces, the profile and the debugger know C's functions and lines", "[slow][dwarf]") {
    const test::CProject project;
    project.build("int* volatile far = (int*)0x70000000;\n"
                  "int peek(void) {\n    return *far;\n}\n"
                  "int main(void) {\n    return peek();\n}\n",
                  {"-g"});
    const test::Outcome outcome = project.run({"--profile", "--profile-rows", "99"});
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.err, Catch::Matches("[^]*fault: [^\n]*\\(peek\\+0x[0-9a-f]+, main.c:3\\)[^]*"));
    CHECK_THAT(outcome.err, Contains("peek (main.c:2)"));
    project.run({"--trace", "trace.txt"});
    CHECK_THAT(project.read("trace.txt"), Contains("(main, main.c:5)"));
    CHECK_THAT(project
                   .minuend({"debug", "main.img", "--batch", "-e", "break main.c:3", "-e", "continue", "-e",
                             "list", "-e", "print far"})
                   .err,
               Contains("return *far;") && Contains("1879048192"));

    // The lines of an earlier build must not stay beside a new image.
    project.cc({"main.c", "-o", "main.img"});
    CHECK_THAT(project.run().err, Contains("(peek+") && !Contains("main.c"));
}

TEST_CASE("a line file of version 1 opens, and a damaged one is refused at its line") {
    const Program program{.lines =
                              parse_lines(SourceText::read(test::source_path("tests/samples/lines-1.lines"))),
                          .is_compiled = true};
    CHECK(program.describe_line(0xFFF).empty());
    CHECK(program.describe_line(0x1010) == "main.c:3");
    CHECK(program.describe_line(0x1030) == "two words.h:12");
    CHECK(program.describe_line(0x1100).empty());
    const auto parse = [](const std::string& text) { parse_lines(SourceText::from_bytes("x.lines", text)); };
    CHECK_THROWS_WITH(parse("minuend-lines 2\n"), Contains("version '2'"));
    CHECK_THROWS_WITH(parse("minuend-lines 1\n0x10 4\n"), Contains("x.lines:2") && Contains("no 'file' row"));
    CHECK_THROWS_WITH(parse("minuend-lines 1\n0x10 0\n0x8 0\n"), Contains("in order"));
}

TEST_CASE("what cannot be compiled is refused by name, and the old image stays", "[slow]") {
    using Row = std::pair<std::string, std::vector<std::string>>;
    const auto [source, phrases] = GENERATE(values<Row>({
        {"int main(void) { return x; }", {"main.c:1:25: error: ", "undeclared"}},
        {"int gone(void); int caller(void) { return gone(); } int main(void) { return caller(); }",
         {"caller", "undefined reference to `gone'"}},
        {"int gone(void); int main(int c) { while (c--) { if (c) c -= gone(); } }",
         {"main.o: in function `main'"}},
        {"void trap(void) { __asm__(\"ecall\"); } int main(void) { trap(); }", {"'trap'", "ecall"}},
        {"void f(void) { __asm__(\".insn r 0x2f, 2, 0, a0, a1, a2\"); } int main(void) { f(); }",
         {"'f'", "atomic"}},
        {"int main(void) { __asm__(\"li tp, 1\"); }", {"'main'", "register tp"}},
        {"int main(void) { __asm__(\".word 12, 12\"); }", {"'main'", "2 words"}},
        {"int main(int c) { __asm__(\".word %0, 12, .+4\" :: \"r\"(c)); }", {"main", "\"r\" operand"}},
        {"char vast[1600000000]; int main(void) { return vast[1]; }", {"too large", "'vast'"}},
    }));
    CAPTURE(source);
    const test::CProject project;
    project.write("main.c", source);
    project.write("main.img", "old");
    check_refused(project.try_cc({"main.c", "-o", "main.img"}), phrases);
    CHECK(project.read("main.img") == "old");
}

TEST_CASE("C code that does not fit in the machine names the function", "[slow]") {
    const test::CProject project;
    project.write(
        "main.c",
        "void huge(void) { __asm__(\".rept 20000; lb a0, 1(a1); .endr\"); }\nint main(void) { huge(); }");
    check_refused(
        project.try_cc({"main.c", "--set", "devices.ram.size=1MiB", "--set", "devices.screen=null"}),
        {"too large", "'huge'"});
}

TEST_CASE("a bad jump in C is a fault that names the function", "[slow]") {
    using Row = std::pair<std::string, std::string>;
    const auto [body, message] = GENERATE(values<Row>({
        {"pointer(); ++after;", "culprit jumps to the bad address 0x00000000"},
        {"pointer = (void (*)(void))0xdeadbeec; pointer();", "culprit jumps to the bad address 0xdeadbeec"},
        {"pointer = (void (*)(void))&after; pointer();", "culprit jumps to the bad address"},
        {"pointer = culprit; pointer += 8; pointer();", "culprit jumps to the bad address"},
        {"pointer = nothing; pointer(); ((volatile int*)__builtin_frame_address(0))[-1] = 0x41414140; "
         "pointer();++after;",
         "culprit returns to the bad address 0x41414140"},
        {"__builtin_trap();", "culprit reaches a trap"},
    }));
    CAPTURE(body);
    const test::CProject project;
    project.build("void (*volatile pointer)(void); int after; void nothing(void) {}\n"
                  "__attribute__((noipa)) void culprit(void) {" +
                  body + "}\nint main(void) { culprit(); }");
    const test::Outcome outcome = project.run();
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.out, Contains(message));
    CHECK_THAT(outcome.err, Contains("(culprit+"));
}

TEST_CASE("cc links another runtime in place of ours", "[slow]") {
    const test::CProject project;
    project.write("own.s", ".include \"lib/runtime.s\"\n");
    project.write("odd.s", ".include \"lib/macros.s\"\n.globl __subleq_mul\n__subleq_mul: li R20, 99\nret\n");
    project.write("main.c", "volatile int six = 6; int main(void) { return six * six; }");
    project.cc({"main.c", "--runtime", "own.s", "-o", "main.img"});
    CHECK(project.run().status == 36);
    project.cc({"main.c", "odd.s", "-o", "main.img"});
    CHECK(project.run().status == 99);
    project.write("main.c", "volatile int six = 6; int main(void) { return 36 / six; }");
    check_refused(project.try_cc({"main.c", "--runtime", "odd.s"}), {"'main'", "'__subleq_sdivrem'"});
}

TEST_CASE("cc never overwrites a file that a source includes") {
    using Words = test::CProject::Words;
    const Words arguments = GENERATE(values<Words>({
        {"-c", "x.c", "-o", "inner.h"},
        {"-c", "x.c", "-MMD", "-MF", "x.d", "-o", "inner.h"},
        {"-c", "system.c", "-isystem", ".", "-o", "inner.h"},
        {"-c", "x.c", "-MMD", "-MF", "inner.h"},
        {"-S", "x.c", "-o", "inner.h"},
        {"-E", "broken.c", "-o", "inner.h"},
        {"x.c", "-MMD", "--save-elf", "inner.h"},
        {"-c", "x.S", "-o", "inner.h"},
        {"-c", "x.s", "-o", "inner.h"},
    }));
    CAPTURE(arguments);
    const test::CProject project;
    project.write("inner.h", "/* kept */\n");
    project.write("outer.h", "#include \"inner.h\"\n");
    project.write("x.c", "#include \"outer.h\"\nint main(void) {}\n");
    project.write("system.c", "#include <inner.h>\n");
    project.write("broken.c", "#error no\n#include \"absent.h\"\n#include \"inner.h\"\n");
    project.write("x.S", "#include \"inner.h\"\n");
    project.write("x.s", ".include \"inner.h\"\n");
    check_refused(project.try_cc(arguments), {"the same file, 'inner.h'"});
    CHECK(project.read("inner.h") == "/* kept */\n");
}

TEST_CASE("cc replaces an old object, and still writes the dependencies that were asked for") {
    const test::CProject project;
    project.write("x.h", "int x;\n");
    project.write("x.c", "#include \"x.h\"\n");
    project.write("x.o", "old");
    project.cc({"-c", "x.c", "-MMD", "-o", "x.o"});
    CHECK(project.read("x.o").starts_with("\177ELF"));
    CHECK(project.read("x.d") == "x.o: x.c x.h\n");
}

TEST_CASE("cc checks its command line, and names the packages that it lacks") {
    const test::CProject project;
    project.write("main.c", "int main(void) {}");
    check_refused(project.try_cc({}), {"no input files"});
    check_refused(project.try_cc({"main.c", "-o"}), {"-o needs a value"});
    check_refused(project.try_cc({"main.c", "-march=rv32gc"}), {"-march=rv32gc is not supported"});
    check_refused(project.try_cc({"main.c", "-m", "sic1"}), {"ESI machine"});
    check_refused(project.try_cc({"main.c", "--embed", "a=b", "--embed", "a=c"}),
                  {"two files are named 'a'"});
    check_refused(project.try_cc({"-c", "main.c", "-o", "main.c"}), {"main.c"});
    check_refused(project.try_cc({"absent.c"}), {"absent.c"});
    CHECK(project.read("main.c") == "int main(void) {}");
    CHECK_THAT(project.try_cc({"-O2", "--help"}).out, Contains("--embed"));

    test::ProcessOptions without_tools = project.options();
    without_tools.environment.push_back("PATH=" + project.folder());
    for (const std::string command : {"cc", "run"}) {
        check_refused(test::run_minuend({command, "main.c"}, without_tools),
                      {"gcc-riscv64-unknown-elf", "picolibc-riscv64-unknown-elf"});
    }
}
