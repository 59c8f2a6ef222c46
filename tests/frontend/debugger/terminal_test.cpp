#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>

namespace minuend::test {

using Catch::Contains;

namespace {

ProcessOptions on_a_terminal(const Scratch& scratch) {
    return {.environment = {"TERM=xterm", "XDG_STATE_HOME=" + scratch.folder()}, .terminal = true};
}

void type_at_prompt(Process& debugger, std::string_view keys) {
    REQUIRE(debugger.expect("(minuend) "));
    REQUIRE(eventually([&] { return debugger.terminal_is_raw(); }));
    debugger.send(keys);
}

} // namespace

TEST_CASE("on a terminal, commands complete and are remembered, and the guest reads the keyboard") {
    const Scratch scratch;
    Process first(minuend_command({"debug", "sic1/multiply"}), on_a_terminal(scratch));
    type_at_prompt(first, "watch-w\t@O\t\n");
    REQUIRE(first.expect("watchpoint 1 on a write to 0xfe (@OUT)"));
    type_at_prompt(first, "cont\n");
    REQUIRE(first.expect("waiting for input"));
    first.send("6 7\n");
    REQUIRE(first.expect("42 is written"));
    type_at_prompt(first, "reverse-step\n");
    REQUIRE(first.expect("(1 before the present)"));
    type_at_prompt(first, "\n");
    REQUIRE(first.expect("(2 before the present)"));
    type_at_prompt(first, "print 6 * 9\n");
    type_at_prompt(first, "\x04");
    CHECK(first.wait().status == 0);

    Process second(minuend_command({"debug", "sic1/multiply"}), on_a_terminal(scratch));
    type_at_prompt(second, "\x1b[A\n");
    CHECK(second.expect("6 * 9 = 54"));
}

TEST_CASE("Ctrl-C stops the guest, not the debugger") {
    const Scratch scratch;
    const std::string program =
        scratch.write("spin.sic", "subleq @OUT, @n\n@x: subleq @z, @z, @x\n@z: .data 0\n@n: .data -77");
    Process debugger(minuend_command({"debug", program}), on_a_terminal(scratch));
    type_at_prompt(debugger, "continue\n");
    REQUIRE(debugger.expect("77"));
    debugger.send("\x03");
    REQUIRE(debugger.expect("interrupted"));
    type_at_prompt(debugger, "half a li");
    REQUIRE(debugger.expect("half a li"));
    debugger.send("\x03");
    type_at_prompt(debugger, "print 1 + 1\n");
    REQUIRE(debugger.expect("1 + 1 = 2"));
    type_at_prompt(debugger, "quit\n");
    CHECK(debugger.wait().status == 0);
}

TEST_CASE("scripts leave stdout to the guest, and fail on a bad command") {
    const Outcome piped = run_minuend({"debug", "esi/hello"}, {.input = "continue\ngoto start\ncontinue\n"});
    CHECK(piped.status == 0);
    CHECK(piped.out == "Hello from one instruction.\n");
    CHECK(run_minuend({"debug", "esi/hello", "--batch", "-e", "print nothing"}).status == 2);

    const Outcome hunt =
        run_minuend({"debug", "product.sic", "--input", "pairs.txt", "-x", "hunt.txt", "--batch"},
                    {.folder = source_path("docs/debugger")});
    CHECK(hunt.out == "12\n16\n");
    CHECK_THAT(hunt.err, Contains("@a = 8") && Contains("goes from 3 to 8") && Contains("product.sic:4"));
}

TEST_CASE("a session's recording replays, and a snapshot of the past keeps its input") {
    const Scratch scratch;
    const ProcessOptions here{.folder = scratch.folder()};
    scratch.write("in", "3 4 5 2");
    const Outcome session = run_minuend({"debug", "sic1/multiply", "--input", "in", "--record", "r",
                                         "--batch", "-e", "continue", "-e", "goto 3", "-e", "save s"},
                                        here);
    REQUIRE(session.status == 0);
    const Outcome replay = run_minuend({"run", "--replay", "r"}, here);
    CHECK(replay.status == 0);
    CHECK(replay.out == "12\n10\n");
    CHECK(run_minuend({"run", "--restore", "s"}, here).out == "12\n10\n");
    CHECK(run_minuend({"debug", "--replay", "r", "--batch", "-e", "c", "-e", "rc", "-e", "c"}, here).out ==
          "12\n10\n");
}

TEST_CASE("the --profile flag counts every instruction once") {
    const Outcome sic1 = run_minuend({"run", "sic1/multiply", "--profile"}, {.input = "3 4"});
    CHECK(sic1.out == "12\n");
    CHECK_THAT(sic1.err, Contains(" 9   52.9%   52.9%  @test\n") && Contains(" 4   23.5%  100.0%  @add\n"));
    for (const std::string program : {"esi/bench-bits", "xusto/sieve", "evochora/spiral"}) {
        CHECK_THAT(run_minuend({"run", program, "--headless", "--profile", "--max-instructions", "321"}).err,
                   Contains(" 321  in all\n"));
    }
    const Outcome traced = run_minuend({"run", "esi/hello", "--profile", "--trace", "/dev/null"});
    CHECK(traced.status == 2);
    CHECK(traced.out.empty());
    CHECK_THAT(traced.err, Contains("--profile and --trace cannot be used together"));
}

} // namespace minuend::test
