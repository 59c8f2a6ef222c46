#pragma once

#include "tests/support/echo_guest.hpp"
#include "tests/support/xvfb.hpp"

#include <nlohmann/json.hpp>

namespace minuend::test {

/// A folder in which to run `minuend run`, with some guests in it.
struct RunFolder : Scratch {
    RunFolder() {
        write("echo.img", echo_guest());
        write("paint.img", echo_guest(true));
        // Prints `>`, then blocks for each byte and prints it; halts at the end of input.
        write("cat.dec", "18 -1 3  -1 19 6  20 19 -1  21 19 12  19 -1 15  22 22 3  62 0 -1 1 0");
    }

    Process start(std::vector<std::string> arguments, ProcessOptions options = {}) const {
        arguments.insert(arguments.begin(), "run");
        options.folder = folder();
        return Process(minuend_command(std::move(arguments)), options);
    }
    Outcome run(std::vector<std::string> arguments, ProcessOptions options = {}) const {
        Process process = start(std::move(arguments), std::move(options));
        process.end_input();
        return process.wait();
    }
    nlohmann::json report(std::string_view name = "report.json") const {
        return nlohmann::json::parse(read(name));
    }
};

/// `minuend run` with a display of its own.
struct WindowedRun {
    explicit WindowedRun(const std::vector<std::string>& arguments, bool repeats_keys = false)
        : screen(repeats_keys), process(folder.start(arguments, {.environment = screen.environment()})) {}

    void press(const std::string& key) const { screen.xdotool({"key", key}); }
    /// Presses a key with Ctrl+Alt.
    void chord(const std::string& key) const { press("ctrl+alt+" + key); }
    /// Presses a hotkey, and waits for a new notice that holds `text`.
    bool chord_says(const std::string& key, std::string_view text) {
        const std::size_t start = process.err().size();
        chord(key);
        return eventually([&] { return process.err().find(text, start) != std::string::npos; });
    }

    Xvfb screen;
    RunFolder folder;
    Process process;
};

} // namespace minuend::test
