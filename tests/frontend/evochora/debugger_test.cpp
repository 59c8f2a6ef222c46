#include "tests/frontend/debugger/debugged.hpp"

#include <catch2/catch.hpp>

namespace minuend::test {
namespace {

TEST_CASE("the debugger sees an organism's transfers, wherever the world lies") {
    using Catch::Contains;
    const std::string at = GENERATE("0", "100", "0x80000000");
    CAPTURE(at);
    const Scratch scratch;
    Debugged debugged(
        {"evochora", {"devices.world.at=" + at, "cpu.peek=takes"}},
        scratch.write("a.evo",
                      "SETI %DR0 DATA:7\nPOKI %DR0 2|1\nSCNI %DR1 3|1\ntake:\nPEKI %DR1 2|1\nNOP\nNOP\n"));
    debugged.command("watch-write 2,1");
    debugged.command("watch-read 3,1");
    CHECK_THAT(debugged.command("continue"), Contains("DATA:7 is written to 2|1"));
    CHECK_THAT(debugged.command("continue"), Contains("CODE:0 is read from 3|1") && Contains("11|0 (TAKE)"));
    CHECK_THAT(debugged.command("step"), Contains("2|1  source") && Contains("CODE:0 is written to 2|1"));
    debugged.command("delete");
    debugged.command("break 7,0");
    CHECK_THAT(debugged.command("reverse-continue"), Contains("7|0  SCNI %DR1 3|1"));
    CHECK(debugged.now() == 2);

    debugged.command("set [3,1] = ENERGY:9");
    CHECK(debugged.rig.machine->bus().peek(std::stoull(at, nullptr, 0) + 123) == (9 << 4 | 2));
    CHECK(debugged.command("set IP = &take") == "IP = 11|0\n");
    CHECK_THAT(debugged.command("print IP - " + at), Contains("= 11"));
}

} // namespace
} // namespace minuend::test
