#include "core/keys.hpp"
#include "frontend/window/text_box.hpp"
#include "tests/frontend/run/run_folder.hpp"

#include <catch2/catch.hpp>
#include <csignal>
#include <filesystem>

namespace minuend::test {
namespace {

using Catch::Contains;

/// What the echo guest prints for some key events.
std::string echo_of(const std::vector<std::int32_t>& codes) {
    return {codes.begin(), codes.end()};
}

/// The same for text in the syntax of `--type`.
std::string echo_of_typing(std::string_view typing) {
    std::string echo;
    for (const KeyStroke& stroke : parse_typing(typing)) {
        echo += static_cast<char>(stroke.code);
    }
    return echo;
}

/// What a guest sees of any chord.
const std::string chord_echo = echo_of({224, 226, -224, -226});

/// The number of pixels of captions in some rows.
std::ptrdiff_t ink_in(const Picture& picture, std::uint32_t top = 0, std::uint32_t bottom = 1 << 16) {
    const auto row = [&](std::uint32_t y) {
        return picture.pixels.begin() + std::ptrdiff_t{std::min(y, picture.height)} * picture.width;
    };
    return std::count(row(top), row(bottom), text_box_ink);
}

/// Whether a picture shows a caption with exactly this text at this scale, and no other.
auto shows_only(const std::string& text, std::ptrdiff_t scale = 2) {
    const auto dots = std::ranges::count(draw_text_box(text, 1000).pixels, 0xFF000000 | text_box_ink);
    return [=](const Picture& picture) { return ink_in(picture) == dots * scale * scale; };
}

/// Owns the display's clipboard while it lives.
struct Clipboard {
    Clipboard(const Xvfb& screen, const std::string& text)
        : owner({"xclip", "-quiet", "-selection", "clipboard"},
                {.input = text, .environment = screen.environment()}) {
        owner.end_input();
        REQUIRE(eventually([&] {
            return run_process({"xclip", "-o", "-selection", "clipboard"},
                               {.environment = screen.environment()})
                       .out == text;
        }));
    }

    Process owner;
};

TEST_CASE("a guest with a keyboard gets every function key", "[threads]") {
    WindowedRun run({"paint.img"});
    run.screen.focus_window("Minuend");
    std::vector<std::string> command{"key", "Pause"};
    std::string typing = "{pause}";
    for (int number = 1; number <= 12; ++number) {
        // Key codes, because xdotool may reach an F-key's name with Alt held.
        command.push_back(std::to_string(number <= 10 ? 66 + number : 84 + number));
        typing += "{f" + std::to_string(number) + "}";
    }
    run.screen.xdotool(command);
    run.press("q");
    const Outcome outcome = run.process.wait();
    CHECK(outcome.out == ">" + echo_of_typing(typing + "{+q}"));
    CHECK_FALSE(std::filesystem::exists(run.folder.path("minuend.snapshot")));
}

TEST_CASE("a chord's letter never reaches the guest, and its modifiers are released", "[threads]") {
    WindowedRun run({"paint.img"}, true);
    run.screen.focus_window("Minuend");
    run.screen.xdotool({"keydown", "ctrl+alt", "key", "2"});
    REQUIRE(run.process.expect(">" + chord_echo));
    // The modifiers are still down, so they come back for a key that is no hotkey.
    run.screen.xdotool({"key", "End", "keyup", "alt", "keyup", "ctrl", "key", "q"});
    CHECK(run.process.wait().out == ">" + chord_echo + echo_of_typing("{+ctrl}{+alt}{end}{-alt}{-ctrl}{+q}"));
}

TEST_CASE("a chord sends no text, even if its key repeats", "[threads]") {
    WindowedRun run({"paint.img", "--input-mode", "text"}, true);
    run.screen.focus_window("Minuend");
    run.screen.xdotool(
        {"keydown", "ctrl+alt+2", "keyup", "alt", "keyup", "ctrl", "sleep", "0.4", "keyup", "2"});
    REQUIRE(run.chord_says("s", "saved minuend-2.snapshot"));
    run.press("q");
    CHECK(run.process.wait().out == ">q");
}

TEST_CASE("with --no-hotkeys a chord is the guest's", "[threads]") {
    WindowedRun run({"paint.img", "--no-hotkeys"});
    run.screen.focus_window("Minuend");
    REQUIRE(run.screen.comes_to_show(0, 0, 0xFF0000));
    CHECK(ink_in(run.screen.window_picture()) == 0);
    run.chord("q");
    CHECK(run.process.wait().out == ">" + echo_of_typing("{+ctrl}{+alt}{+q}"));
}

TEST_CASE("the window lists its keys at the start and on request", "[threads]") {
    const auto shows_list = [](const Picture& picture) { return ink_in(picture, 100, 400) > 5000; };
    // The first list lasts five seconds, which a busy host may miss.
    std::optional<WindowedRun> started;
    REQUIRE(eventually([&] {
        started.emplace(std::vector<std::string>{"paint.img"});
        started->screen.focus_window("Minuend");
        return eventually([&] { return shows_list(started->screen.window_picture()); },
                          std::chrono::seconds(5));
    }));
    WindowedRun& run = *started;
    run.press("b");
    CHECK(run.screen.comes_to_show(shows_only("")));
    run.chord("h");
    CHECK(run.screen.comes_to_show(shows_list));
    run.chord("h");
    CHECK(run.screen.comes_to_show(shows_only("")));
    run.chord("q");
    CHECK(run.process.wait().status == 0);
}

TEST_CASE("notices appear over the picture, in full screen too, and in no screenshot", "[threads]") {
    const bool full_screen = GENERATE(false, true);
    WindowedRun run({"paint.img", "--screenshot", "last.png", full_screen ? "--full-screen" : "--hold"});
    run.screen.focus_window("Minuend");
    if (full_screen) { // Xvfb has no window manager to do this.
        const std::string id = run.screen.window();
        run.screen.xdotool({"windowmove", id, "0", "0", "windowsize", id, "1280", "1024"});
    }
    // A notice lasts four seconds, which a busy host may miss.
    REQUIRE(eventually([&] {
        run.chord("3");
        return eventually(
            [&] { return shows_only("slot 3: minuend-3.snapshot (empty)")(run.screen.window_picture()); },
            std::chrono::seconds(3));
    }));
    CHECK(run.screen.window_picture().width == (full_screen ? 1280 : 800));
    REQUIRE(run.chord_says("c", "saved the screen as minuend-1.png"));
    run.process.signal(SIGINT);
    CHECK(run.process.wait().status == 130);
    for (const char* name : {"minuend-1.png", "last.png"}) {
        CHECK(std::ranges::count(read_png(run.folder.path(name)).pixels, 0) == 800 * 512 - 1);
    }
}

TEST_CASE("keys that are pressed during a pause wait for the guest", "[threads]") {
    WindowedRun run({"paint.img"});
    run.screen.focus_window("Minuend");
    CHECK(run.screen.title_comes_to_hold("instructions/s"));
    run.chord("p");
    REQUIRE(run.screen.title_comes_to_hold("paused"));
    run.press("a");
    REQUIRE(run.chord_says("1", "slot 1"));
    CHECK_THAT(run.process.out(), !Contains("\x04"));
    run.chord("p");
    CHECK(run.process.expect("\x04\xfc"));
}

TEST_CASE("each snapshot slot keeps its own state", "[threads]") {
    WindowedRun run({"paint.img"});
    run.screen.focus_window("Minuend");
    CHECK(run.chord_says("r", "cannot read 'minuend.snapshot'"));
    REQUIRE(run.chord_says("s", "saved minuend.snapshot"));
    run.press("a");
    REQUIRE(run.screen.comes_to_show(799, 511, 0x00FF00));
    run.chord("9");
    REQUIRE(run.chord_says("s", "saved minuend-9.snapshot"));
    for (const std::string slot : {"1", "9"}) {
        run.chord(slot);
        REQUIRE(run.chord_says("r", "restored"));
        CHECK(run.screen.comes_to_show(799, 511, slot == "1" ? 0 : 0x00FF00));
    }
    // Whatever the saved guest had seen of the chord, it is left with no key down.
    const std::string rest = run.folder.run({"--restore", "minuend.snapshot", "--type", "q"}).out;
    CHECK_THAT(rest, Catch::EndsWith(echo_of({-224, -226, 20})));
}

TEST_CASE("the key that saves never replaces an input file", "[threads]") {
    const Scratch inputs;
    const std::string input = inputs.write("input", "b");
    WindowedRun run({"paint.img", "--input", input});
    run.screen.focus_window("Minuend");
    std::filesystem::create_symlink(input, run.folder.path("minuend.snapshot"));
    std::filesystem::create_symlink("paint.img", run.folder.path("minuend-2.snapshot"));
    CHECK(run.chord_says("s", "--input and the snapshot are the same file"));
    run.chord("2");
    CHECK(run.chord_says("s", "the program and the snapshot are the same file"));
    CHECK(inputs.read("input") == "b");
    CHECK(run.folder.read("paint.img") == echo_guest(true));
    run.press("q");
    CHECK(run.process.wait().status == 7);
}

TEST_CASE("a snapshot of another program is restored only after a question", "[threads]") {
    WindowedRun run({"paint.img"});
    const auto save = [&](const std::string& program, const std::string& image, const std::string& file) {
        run.folder.write(program, image);
        REQUIRE(run.folder.run({program, "--max-instructions", "99", "--save", file}).status == 0);
    };
    save("other.img", echo_guest(), "minuend.snapshot");
    save("renamed.img", echo_guest(true), "minuend-2.snapshot");
    save("rebuilt/paint.img", echo_guest(), "minuend-3.snapshot");
    // The debugger stores no checksum, like earlier releases, so names are compared.
    REQUIRE(run_minuend({"debug", "other.img", "--batch", "-e", "save minuend-4.snapshot"},
                        {.folder = run.folder.folder()})
                .status == 0);
    REQUIRE(run.folder.run({"sic1", "--max-instructions", "0", "--save", "minuend-5.snapshot"}).status == 0);
    run.screen.focus_window("Minuend");

    const std::string question =
        "minuend.snapshot is a snapshot of another program, other.img. Restore it? Y or N";
    REQUIRE(run.chord_says("r", question));
    CHECK(run.screen.comes_to_show(shows_only(question)));
    run.screen.xdotool({"key", "a", "n", "b"});
    REQUIRE(run.process.expect("\x05\xfb"));
    CHECK(run.process.out() == ">" + chord_echo + "\x05\xfb");
    CHECK_THAT(run.process.err(), Contains("did not restore"));

    for (const auto& [slot, notice] : {std::pair{"3", "another version of paint.img"},
                                       {"4", "another program, other.img"},
                                       {"5", "another machine"},
                                       {"2", "restored minuend-2.snapshot"},
                                       {"1", "another program"}}) {
        run.chord(slot);
        CHECK(run.chord_says("r", notice));
    }
    CHECK(run.screen.comes_to_show(0, 0, 0xFF0000));
    run.press("y");
    CHECK(run.screen.comes_to_show(0, 0, 0));
    CHECK(run.screen.title_comes_to_hold("other.img"));
    CHECK(run.chord_says("r", "restored minuend.snapshot"));
}

TEST_CASE("a machine with no keyboard has hotkeys on function keys too", "[threads]") {
    const Scratch scratch;
    WindowedRun run({scratch.write("idle.evo", "L:\nJMPI L\n"), "--speed", "1/100"});
    run.screen.focus_window("Minuend.*alive");
    run.press("F8");
    CHECK(run.screen.title_comes_to_hold("paused"));
    run.screen.xdotool({"key", "F5", "F9", "F12"});
    CHECK(run.process.expect_error("restored minuend.snapshot"));
    CHECK(run.process.expect_error("minuend-1.png"));
    CHECK(run.chord_says("v", "cannot paste"));
}

TEST_CASE("pasted text is typed as key presses, ahead of what is typed next", "[threads]") {
    WindowedRun run({"paint.img"});
    run.screen.focus_window("Minuend");
    CHECK(run.chord_says("v", "the clipboard holds no text"));
    const Clipboard clipboard(run.screen, "Hi, caf\u00E9 \u2192 1+2\r\n");
    run.screen.xdotool({"key", "ctrl+alt+v", "q"});
    const Outcome outcome = run.process.wait();
    CHECK(outcome.out == ">" + chord_echo + chord_echo + echo_of_typing(R"(Hi, caf  1+2\n{+q})"));
    CHECK_THAT(outcome.err, Contains("pasting 13 characters; left out 2") && Contains("U+00E9"));
}

TEST_CASE("pasted text reaches a guest that reads text as bytes", "[threads]") {
    const bool blocks = GENERATE(false, true);
    WindowedRun run({"paint.img", "--input-mode", "text", "--set",
                     blocks ? "devices.console.blocking=true" : "name=esi"});
    run.screen.focus_window("Minuend");
    const Clipboard clipboard(run.screen, "Z\u00FCrich\r\nq");
    run.chord("v");
    CHECK(run.process.wait().out == ">Z\u00FCrich\nq");
}

TEST_CASE("a paste loses nothing in a guest that keeps one event from each poll", "[threads]") {
    const Scratch scratch;
    const std::string guest = scratch.write("slow.s", R"(.include "lib/macros.s"
main:   clr     R21
1:      clr     R20
        getc    R20
        beqz    R20, 2f
        mov     R21, R20
        jmp     1b
2:      beqz    R21, main
        putc    R21
        jmp     main
)");
    WindowedRun run({guest, "--input-mode", "keys", "--speed", "1/10000"});
    run.screen.focus_window("Minuend");
    const Clipboard clipboard(run.screen, "Every Key!");
    run.chord("v");
    CHECK(run.process.expect(echo_of_typing("Every Key!")));
}

TEST_CASE("the paste key stops a long paste, and leaves no key down", "[threads]") {
    WindowedRun run({"paint.img"});
    run.screen.focus_window("Minuend");
    const Clipboard clipboard(run.screen, std::string(50'000, 'B'));
    run.chord("v");
    REQUIRE(run.process.expect(echo_of_typing("BB")));
    REQUIRE(run.chord_says("v", "stopped pasting"));
    run.press("q");
    const std::string out = run.process.wait().out;
    for (const int key : {5, 224, 225, 226}) {
        CHECK(std::ranges::count(out, static_cast<char>(key)) ==
              std::ranges::count(out, static_cast<char>(-key)));
    }
}

TEST_CASE("a text box wraps at spaces, and breaks a word that is too long") {
    constexpr std::uint32_t five_columns = 40;
    CHECK(draw_text_box("ab cde fghijkl", five_columns) == draw_text_box("ab\ncde\nfghij\nkl\n", 1000));
    CHECK(draw_text_box("\u00E9\x1b", 1000) == draw_text_box("??", 1000));
    CHECK(draw_text_box("~", 1000) != draw_text_box(" ", 1000));
    CHECK(draw_text_box("ab", 0) == draw_text_box("a\nb", 1000));
}

} // namespace
} // namespace minuend::test
