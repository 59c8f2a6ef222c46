#include "tests/frontend/debugger/fixture.hpp"

#include <catch2/catch.hpp>

namespace minuend::test {
namespace {

TEST_CASE("the debugger sees an organism's transfers, wherever the world lies") {
    using Catch::Contains;
    const std::string at = GENERATE("0", "100", "0x80000000");
    CAPTURE(at);
    const Scratch scratch;
    DebuggerFixture session(
        {"evochora", {"devices.world.at=" + at, "cpu.peek=takes"}},
        scratch.write("a.evo",
                      "SETI %DR0 DATA:7\nPOKI %DR0 2|1\nSCNI %DR1 3|1\ntake:\nPEKI %DR1 2|1\nNOP\nNOP\n"));
    session.command("watch-write 2,1");
    session.command("watch-read 3,1");
    CHECK_THAT(session.command("continue"), Contains("DATA:7 is written to 2|1"));
    CHECK_THAT(session.command("continue"), Contains("CODE:0 is read from 3|1") && Contains("11|0 (TAKE)"));
    CHECK_THAT(session.command("step"), Contains("2|1  source") && Contains("CODE:0 is written to 2|1"));
    session.command("delete");
    session.command("break 7,0");
    CHECK_THAT(session.command("reverse-continue"), Contains("7|0  SCNI %DR1 3|1"));
    CHECK(session.now() == 2);

    session.command("set [3,1] = ENERGY:9");
    CHECK(session.rig.machine->bus().peek(std::stoull(at, nullptr, 0) + 123) == (9 << 4 | 2));
    CHECK(session.command("set IP = &take") == "IP = 11|0\n");
    CHECK_THAT(session.command("print IP - " + at), Contains("= 11"));
}

} // namespace
} // namespace minuend::test
