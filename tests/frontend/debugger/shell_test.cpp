#include "core/source.hpp"
#include "tests/frontend/debugger/fixture.hpp"

#include <catch2/catch.hpp>
#include <random>

namespace minuend::test {

using Catch::Contains;

TEST_CASE("values") {
    DebuggerFixture debugged({.machine = "sic1", .input = "3 4"}, firmware("sic1/multiply.sic"));
    debugged.command("step 2");
    const std::pair<std::string, std::string> cases[] = {{"@a", "3"},
                                                         {"a", "3"},
                                                         {"&@a", "30 (0x1e)"},
                                                         {"[&@a + 1]", "-3 (0xfd)"},
                                                         {"1 + 2 * 3", "7"},
                                                         {"(1+2)*3", "9"},
                                                         {"@a==3 && !0", "1"},
                                                         {"0 && 1/0", "0"},
                                                         {"7 & 2 == 2", "1"},
                                                         {"'A' - 0x40", "1"},
                                                         {"instructions % 2", "0"},
                                                         {"$pc", "0x6 (@next+0x6)"},
                                                         {"1 << 3 | 1", "9"},
                                                         {"2 == 2 < 3", "0"},
                                                         {"+2 - +1", "1"},
                                                         {"*&@a * *&@a", "9"},
                                                         {"0 ? 1/0 : 0 ? 2 : 3", "3"},
                                                         {"1 ? 0 ? 4 : 5 : 1/0", "5"}};
    for (const auto& [expression, value] : cases) {
        CHECK(debugged.command("print " + expression) ==
              std::string(expression).append(" = ").append(value) + '\n');
    }
}

TEST_CASE("a bad command names its cause and changes nothing") {
    DebuggerFixture debugged({}, firmware("esi/hello.s"));
    const Bytes before = debugged.rig.state();
    const std::pair<std::string, std::string> cases[] = {{"stpe", "did you mean 'step'"},
                                                         {"reverse", "could be reverse-step or"},
                                                         {"step 0", "at least 1"},
                                                         {"step 2 2", "expected the end"},
                                                         {"break mian", "did you mean 'main'"},
                                                         {"break main if R3 = 1", "'==' compares"},
                                                         {"break hello.s:999", "no code at or after"},
                                                         {"break 0x70000000", "nothing is mapped"},
                                                         {"break 2", "whole word"},
                                                         {"watch -4", "a port"},
                                                         {"print (1", "expected ')'"},
                                                         {"print 1/0", "division by zero"},
                                                         {"print 1 ? 2", "expected ':'"},
                                                         {"print " + std::string(100, '('), "nested"},
                                                         {"print " + std::string(5000, '1'), "at most 4096"},
                                                         {"set R3 = 1 << 40", "does not fit"},
                                                         {"set cycles = 1", "cannot be set"},
                                                         {"set R3 = DATA:1", "plain number"},
                                                         {"delete 4", "no breakpoint or watchpoint 4"},
                                                         {"devices timr", "did you mean 'timer'"},
                                                         {"organism 1", "no organisms"},
                                                         {"source /nowhere", "/nowhere"}};
    for (const auto& [line, cause] : cases) {
        CHECK_THAT(debugged.command(line), Contains("error: ") && Contains(cause));
    }
    CHECK(debugged.rig.state() == before);
    CHECK(debugged.shell.debugger().breakpoints().all().empty());
}

TEST_CASE("random arguments never crash the shell") {
    const std::string verbs[] = {"print", "set",  "break",       "watch", "watch-read",
                                 "x",     "list", "disassemble", "o",     "delete"};
    const std::string parts[] = {"pc", "IP", "DR0", "top",   "0",     "3",    "-1", "1<<63", "[",  "]",
                                 "(",  ")",  ",",   "|",     "=",     "&",    "if", ":",     ":3", "@",
                                 "%",  "'",  "/",   "DATA:", "round", "\xC3", " ",  " "};
    const std::pair<std::string, std::string> machines[] = {
        {"sic1", "sic1/sort.sic"}, {"xusto", "xusto/sieve.xs2"}, {"evochora", "evochora/spiral.evo"}};
    std::mt19937 random(5);
    for (const auto& [machine, program] : machines) {
        DebuggerFixture debugged({.machine = machine}, firmware(program));
        for (int round = 0; round < 1500; ++round) {
            std::string line = verbs[random() % std::size(verbs)] + ' ';
            for (auto count = random() % 6; count > 0; --count) {
                line += parts[random() % std::size(parts)];
            }
            CAPTURE(machine, line);
            REQUIRE_NOTHROW(debugged.command(line));
        }
    }
}

TEST_CASE("SIC-1's marks are breakpoints, and ports can be watched") {
    const Scratch scratch;
    DebuggerFixture debugged(
        {.machine = "sic1", .input = "1 2 3"},
        scratch.write("marked.sic", "@top: subleq @OUT, @IN\n!subleq @z, @z, @top\n@z: .data 0\n"));
    CHECK_THAT(debugged.command("continue"), Contains("breakpoint 1 at 0x3") && Contains("marked.sic:2"));
    CHECK_THAT(debugged.command("list"), Contains("*>    2"));
    debugged.command("disable 1");
    debugged.command("watch-write @OUT");
    CHECK_THAT(debugged.command("continue"), Contains("-2 is written to 0xfe"));
    debugged.command("delete");
    debugged.command("watch-read @IN");
    CHECK_THAT(debugged.command("continue"), Contains("3 is read from 0xfd"));
    CHECK_THAT(debugged.command("devices input"), Contains("values_read=3"));
    CHECK_THAT(debugged.command("continue"), Contains("the input has run out"));
}

TEST_CASE("source lines, conditions and displays on ESI") {
    DebuggerFixture debugged({}, firmware("esi/hello.s"));
    debugged.command("break hello.s:9 if [R3] == 'o'");
    debugged.command("display [R3]");
    CHECK_THAT(debugged.command("continue"), Contains("putc    R3|I") && Contains("[R3] = 111"));
    CHECK(debugged.rig.host->output() == "Hell");
    CHECK_THAT(debugged.command("next"), Contains("hello.s:10"));
    CHECK_THAT(debugged.command(""), Contains("hello.s:11"));
    CHECK_THAT(debugged.command("memory greeting 3"), Contains("72 101 108"));
    CHECK_THAT(debugged.command("disassemble main 1"), Contains("subleq R3, R3, next"));
    CHECK_THAT(debugged.command("registers"), Contains("SP") && Contains("T15"));
}

TEST_CASE("Xusto's grid and stack") {
    DebuggerFixture debugged({.machine = "xusto", .input = "6\n"}, firmware("xusto/collatz.xs2"));
    debugged.command("until 2,1");
    CHECK_THAT(debugged.command("view"), Contains("=>  1 | >{a]D1Gv") && Contains("|\n         ^\n") &&
                                             Contains("stack, top last: 6\n"));
    CHECK(debugged.command("print [0, 0]") == "[0, 0] = 105 ('i')\n");
}

TEST_CASE("any organism can be inspected, and can hit a breakpoint") {
    DebuggerFixture debugged({.machine = "evochora-life"}, firmware("evochora/ancestor.evo"));
    debugged.command("break if id == 1");
    CHECK_THAT(debugged.command("continue"), Contains("organism 1"));
    CHECK_THAT(debugged.command("view"), Contains("born to 0"));
    CHECK_THAT(debugged.command("organism 0"), Contains("a founder"));
    CHECK(debugged.command("set %DR2 = ENERGY:-5") == "%DR2 = ENERGY:-5\n");
    CHECK(debugged.command("print DR2 + 6") == "DR2 + 6 = 1\n");
    CHECK_THAT(debugged.command("organism 99"), Contains("not alive"));
}

TEST_CASE("a command file stops at its first error, and says where that is") {
    const Scratch scratch;
    DebuggerFixture debugged({}, firmware("esi/hello.s"));
    const std::string path =
        scratch.write("two words.txt", "\xEF\xBB\xBF# note\r\nstep\r\n\r\nprint nothing\r\nstep");
    CHECK_THAT(debugged.command("source " + path), Contains("two words.txt:4:1: error: there is no symbol"));
    CHECK(debugged.now() == 1);
    CHECK_THAT(debugged.command("source " + scratch.write("loop", "source " + scratch.path("loop"))),
               Contains("nested at most"));
}

TEST_CASE("a CPU's inspector comes from the registry") {
    const Rig rig({.machine = "sic1"}, firmware("sic1/multiply.sic"));
    Registry custom;
    CHECK_THROWS_WITH(debug::make_inspector(custom, *rig.machine), Catch::Contains("CPUs of type subleq"));
    custom.inspectors.push_back({"subleq", debug::make_subleq_inspector});
    CHECK(&debug::make_inspector(custom, *rig.machine)->machine() == rig.machine.get());
}

TEST_CASE("the manual lists every command") {
    const std::string manual(SourceText::read(source_path("docs/debugger.md"))->text());
    for (const debug::ShellCommand& command : debug::shell_commands()) {
        CAPTURE(command.name);
        CHECK(manual.find("`" + std::string(command.name)) != std::string::npos);
    }
}

} // namespace minuend::test
