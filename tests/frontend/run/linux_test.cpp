#include "core/files.hpp"
#include "core/words.hpp"
#include "machines/snapshot.hpp"
#include "tests/frontend/run/run_folder.hpp"
#include "tests/support/linux_guest.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace minuend::test {
namespace {

using Catch::Contains;
using Arguments = std::vector<std::string>;

// What the Linux guest prints for keys: each poll that finds some ends with a dot.
const std::string typed_a = "+\x04-\x04.";
const std::string typed_capital_b = "+\xe1+\x05-\x05-\xe1.";
const std::string typed_enter = "+\x28-\x28.";
const std::string typed_q = "+\x14-\x14";

const LinuxGuest serial_guest{.draw_at = 1, .command_line = "earlycon console=tty0 console=ttyS0,115200"};

/// Assembles `linux.img` for `esi-napkin`.
void make_image(const Scratch& folder, const std::string& source) {
    const Outcome outcome = run_minuend(
        {"asm", folder.write("linux.s", source), "-m", "esi-napkin", "-o", folder.path("linux.img")});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
}

Word word_in(const std::string& dump, Address address) {
    return load_word(reinterpret_cast<const std::uint8_t*>(&dump.at(address)), 4);
}

/// A guest that copies the clock to 0x400 for ever, and halts with status 9 if it steps back. It draws a
/// pixel.
constexpr std::string_view clock_watcher = R"(.include "lib/macros.s"
main:   li      __screen_at, 0xFF0000
1:      mov     R3, CLOCK_S_LO
        mov     R4, CLOCK_NS
        blt     R3, 0x400, 3f
        bgt     R3, 0x400, 2f
        blt     R4, 0x404, 3f
2:      mov     0x400, R3
        mov     0x404, R4
        inc     0x408
        jmp     1b
3:      subleq  -4, =9, -4
)";

/// Makes a snapshot of the clock watcher as if the host's clock were in 2036.
void move_to_the_future(const std::string& path) {
    constexpr Word seconds = 2'100'000'000;
    Snapshot snapshot = read_snapshot(path);
    Rig rig({}, description_of(registry(), snapshot), Program{.image = Bytes(4)});
    restore_snapshot(*rig.machine, snapshot);
    rig.machine->bus().poke(0x400, seconds - 1);
    snapshot.state = rig.state();
    snapshot.host.time = seconds * 1'000'000'000;
    write_file(path, encode_snapshot(snapshot));
}

TEST_CASE("text for a kernel with a screen console is typed, a character to a poll") {
    const RunFolder folder;
    make_image(folder, LinuxGuest{}.source());
    const std::string expected = "B" + typed_a + typed_capital_b + typed_enter + typed_q;
    const Outcome piped = folder.run({"linux.img", "--headless"}, {.input = "aB\nq"});
    CHECK(piped.out == expected);
    CHECK_THAT(piped.err, Contains("shell on the screen") && Contains("--screenshot"));

    folder.write("keys.txt", "aéB\r\nq");
    const Outcome from_file = folder.run({"linux.img", "--input", "keys.txt"});
    CHECK(from_file.out == expected);
    CHECK_THAT(from_file.err,
               Contains("no display") && Contains("shell on the screen") && Contains("byte 0xc3"));
    CHECK(folder.run({"linux.img", "--headless", "-q"}, {.input = "q"}).err.empty());

    Process typed = folder.start({"linux.img", "--headless"}, {.terminal = true});
    REQUIRE(eventually([&] { return typed.terminal_is_raw(); }));
    typed.send("\r");
    CHECK(typed.expect(typed_enter));
}

TEST_CASE("a kernel with a serial console reads text, even once it has a window", "[threads]") {
    const Scratch images;
    make_image(images, serial_guest.source());
    WindowedRun run({images.path("linux.img")});
    run.screen.focus_window("Minuend");
    CHECK(run.screen.comes_to_show(0, 0, 0xFFFFFF));
    run.process.send("x");
    REQUIRE(run.process.expect("+x."));
    run.press("y");
    CHECK(run.process.expect("+y."));
    CHECK_THAT(run.process.err(), !Contains("shell on the screen"));
}

TEST_CASE("a kernel with a screen console has its window at once, and takes keys from both", "[threads]") {
    const Scratch images;
    make_image(images, LinuxGuest{}.source());
    WindowedRun run({images.path("linux.img")});
    run.screen.focus_window("Minuend");
    run.process.send("\n");
    REQUIRE(run.process.expect(typed_enter));
    run.press("q");
    const Outcome outcome = run.process.wait();
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err, !Contains("shell on the screen"));
}

TEST_CASE("a flag overrides a kernel's console, and either survives a snapshot") {
    const auto [guest, saving, restoring, expected] =
        GENERATE(table<LinuxGuest, Arguments, Arguments, std::string>(
            {{LinuxGuest{}, Arguments{}, Arguments{}, typed_a},
             {LinuxGuest{}, Arguments{"--input-mode", "text"}, Arguments{}, "+a."},
             {LinuxGuest{}, Arguments{}, Arguments{"--input-mode", "text"}, "+a."},
             {serial_guest, Arguments{}, Arguments{}, "+a."},
             {serial_guest, Arguments{"--input-mode", "keys"}, Arguments{}, typed_a}}));
    const RunFolder folder;
    make_image(folder, guest.source());
    const auto run = [&](Arguments arguments, const Arguments& more) {
        arguments.insert(arguments.end(), more.begin(), more.end());
        arguments.insert(arguments.end(), {"--headless", "--input", folder.write("a.txt", "a")});
        return folder.run(arguments).out;
    };
    CHECK(run({"linux.img", "--clock", "virtual", "--max-instructions", "1000", "--save", "s"}, saving) ==
          "B");
    CHECK(run({"--restore", "s", "--max-instructions", "30_000_000"}, restoring) == expected);
}

TEST_CASE("typing continues exactly from a snapshot, and an idle kernel's recording replays") {
    const RunFolder folder;
    make_image(folder, LinuxGuest{.turns = LinuxGuest::Turns::periodic}.source());
    folder.write("keys.txt", "aBaBaq");
    const Arguments start{"linux.img", "--headless", "--clock", "virtual", "--input", "keys.txt"};
    const auto with = [&](const Arguments& more) {
        Arguments arguments = start;
        arguments.insert(arguments.end(), more.begin(), more.end());
        return folder.run(arguments).out;
    };
    const std::string whole = with({"--report", "whole.json"});
    const std::string first = with({"--max-instructions", "15_000_000", "--save", "s"});
    CHECK(first.size() > 1);
    CHECK(first + folder.run({"--restore", "s", "--headless", "--report", "parts.json"}).out == whole);
    CHECK(folder.report("parts.json") == folder.report("whole.json"));

    CHECK(folder.run({"linux.img", "--headless", "--input", "keys.txt", "--record", "r"}).out == whole);
    const Outcome replay =
        folder.run({"--replay", "r", "--headless"}, {.environment = {"MINUEND_JIT=no-idle"}});
    CHECK(replay.out == whole);
    CHECK(replay.status == 0);
}

TEST_CASE("a kernel at its prompt, or a guest that polls the clock, leaves the host's core free", "[slow]") {
    const RunFolder folder;
    make_image(folder, GENERATE(LinuxGuest{}.source(), clock_polling_source(100'000, 500'000, 2)));
    Process process = folder.start({"linux.img", "--headless"});
    CHECK(eventually([&] { return process.cpu_seconds() > 0 && process.cpu_seconds_beside(0.3) < 0.1; }));
    CHECK(process.is_running());
}

TEST_CASE("time never steps back across a restore") {
    const std::string saved_clock = GENERATE("host", "virtual");
    const bool is_host_behind = GENERATE(false, true);
    const RunFolder folder;
    folder.write("watch.s", clock_watcher);
    folder.run(
        {"watch.s", "--headless", "--clock", saved_clock, "--max-instructions", "5000", "--save", "0"});
    if (is_host_behind) {
        move_to_the_future(folder.path("0"));
    }
    int step = 0;
    Word readings = 0;
    for (const std::string clock : {"virtual", "virtual", "host", "host", "virtual"}) {
        const std::string from = std::to_string(step++);
        const Outcome outcome =
            folder.run({"--restore", from, "--headless", "--clock", clock, "--max-instructions",
                        std::to_string(5000 * (step + 1)), "--save", std::to_string(step), "--dump", "low",
                        "--range", ":0x1000", "--record", "r"});
        CHECK(outcome.status == 0);
        const Word before = std::exchange(readings, word_in(folder.read("low"), 0x408));
        CHECK(readings > before);
    }
    // The last recording's virtual clock runs ahead, and so must its replays.
    CHECK(folder.run({"--replay", "r", "--headless", "--save", "replayed"}).status == 0);
    CHECK(folder.run({"--restore", "replayed", "--headless", "--max-instructions", "40000"}).status == 0);
    const Outcome debugged = run_minuend(
        {"debug", "--replay", folder.path("r"), "--batch", "-e", "continue", "-e", "print [0x404]"});
    CHECK_THAT(debugged.out + debugged.err, Contains(std::to_string(word_in(folder.read("low"), 0x404))));
}

TEST_CASE("a snapshot that does not hold the time continues from the guest's last reading") {
    const RunFolder folder;
    folder.write("watch.s", clock_watcher);
    folder.run({"watch.s", "--headless", "--max-instructions", "5000", "--save", "s"});
    Snapshot snapshot = read_snapshot(folder.path("s"));
    snapshot.host.time = -1;
    write_file(folder.path("s"), encode_snapshot(snapshot));
    CHECK(folder.run({"--restore", "s", "--headless", "--clock", "virtual", "--max-instructions", "9000"})
              .status == 0);
}

TEST_CASE("time never steps back when the window restores a snapshot", "[threads]") {
    const std::string clock = GENERATE("host", "virtual");
    const RunFolder files;
    const std::string guest = files.write("watch.s", clock_watcher);
    files.run({guest, "--headless", "--max-instructions", "5000", "--save", "s"});
    move_to_the_future(files.path("s"));
    WindowedRun run(
        {guest, "--clock", clock, "--save", files.path("s"), "--dump", "low", "--range", ":0x1000"});
    run.screen.focus_window("Minuend");
    REQUIRE(run.chord_says("r", "restored"));
    REQUIRE(run.chord_says("2", "slot 2"));
    run.chord("q");
    CHECK(run.process.wait().status == 0);
    CHECK(word_in(run.folder.read("low"), 0x400) >= 2'100'000'000);
}

TEST_CASE("word 6 of a later fork's image gives it a larger screen", "[threads]") {
    const RunFolder files;
    make_image(files,
               ".include \"lib/macros.s\"\nmain: li 0x5FB50000, 0xFF\n li 0x5FFFFFFC, 0xFF00\n1: jmp 1b\n");
    std::string image = files.read("linux.img");
    image.replace(24, 4, std::string("\x00\x40\xED\x17", 4));
    const std::string path = files.write("large.img", image);
    WindowedRun run({path, "--no-hotkeys"});
    run.screen.focus_window("on esi-napkin");
    CHECK(run.screen.comes_to_show([](const Picture& picture) {
        return picture.width == 1280 && picture.height == 960 && picture.pixels.front() == 0xFF &&
               picture.pixels.back() == 0xFF00;
    }));
    CHECK_THAT(run.process.err(), Contains("word 6 is 0x17ED4000, for a screen of 1280x960"));

    const auto saved_machine = [&](const std::string& flag, const std::string& value) {
        files.run({path, flag, value, "--headless", "--max-instructions", "9", "--save", "s"});
        return read_snapshot(files.path("s")).description;
    };
    CHECK_THAT(saved_machine("-m", "esi-napkin"), Contains("1280"));
    CHECK_THAT(saved_machine("--set", "devices.screen.width=640"), Contains("640") && Contains("960"));
}

TEST_CASE("a fork that needs other hardware is named when it faults") {
    const auto [access, fork] = GENERATE(table<std::string, std::string>(
        {{"subleq R21, -72", "MMU control register of enver-haase's"},
         {"li R21, 0x60000000\n subleq R21|I, Z", "virtio register of danosito's"},
         {"li R21, 0x63000000\n clr R21|I", "idle register of danosito's"}}));
    const RunFolder folder;
    const std::string source = fmt::format(".include \"lib/macros.s\"\nmain: {}\n", access);
    make_image(folder, source + ".asciz \"Linux version 6.19.0\"\n");
    const Outcome outcome =
        folder.run({"linux.img", "--headless", "-q", "--engine", GENERATE("cycle", "interp")});
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.err, Contains("outside memory") && Contains(fork));
    make_image(folder, source);
    CHECK_THAT(folder.run({"linux.img", "--headless"}).err, Contains("outside memory") && !Contains("fork"));
}

TEST_CASE("an image can come from stdin") {
    const RunFolder folder;
    make_image(folder, LinuxGuest{.jiffies = 3}.source());
    folder.write("q.txt", "q");
    const auto shell = [&](const std::string& line, bool terminal = false) {
        return Process({"sh", "-c", line, build_path("minuend")},
                       {.folder = folder.folder(), .terminal = terminal});
    };
    const Outcome redirected = shell(R"("$0" run - --headless < linux.img)").wait();
    CHECK(redirected.status == 0);
    CHECK(redirected.out == "B");
    CHECK_THAT(redirected.err, Contains("esi-napkin") && Contains("shell on the screen"));
    CHECK(shell(R"(gzip < linux.img | "$0" run - --headless --input q.txt)").wait().out == "B" + typed_q);

    Process typed = shell(R"(cat echo.img | "$0" run -)", true);
    REQUIRE(typed.expect(">"));
    typed.send("hq");
    CHECK(typed.expect("hq"));
    CHECK(typed.wait().status == 7);

    CHECK_THAT(shell(R"("$0" run -)", true).wait().out, Contains("stdin, which is a terminal"));
    CHECK_THAT(shell(R"("$0" run - < /dev/null)").wait().err, Contains("is empty"));
    CHECK_THAT(shell(R"("$0" run - --input - < echo.img)").wait().err, Contains("stdin carries the image"));
    CHECK_THAT(shell(R"("$0" run - --save echo.img < echo.img)").wait().err, Contains("the same file"));
}

} // namespace
} // namespace minuend::test
