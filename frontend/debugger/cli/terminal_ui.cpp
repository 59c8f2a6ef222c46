#include "frontend/debugger/cli/terminal_ui.hpp"

#include "core/text/printable.hpp"
#include "frontend/debugger/cli/line_editor.hpp"

#include <cstdio>
#include <poll.h>
#include <unistd.h>
#include <utility>

namespace minuend::debug {

namespace {

std::optional<std::string> read_piped_line() {
    std::string line;
    int character = 0;
    while ((character = std::getchar()) != EOF && character != '\n') {
        // A truncated line still exceeds the limit, so the shell refuses it.
        if (line.size() <= 2 * Arguments::max_length && character != '\r') {
            line += static_cast<char>(character);
        }
    }
    return character == EOF && line.empty() ? std::nullopt : std::optional(line);
}

} // namespace

std::optional<char> read_terminal_byte() {
    constexpr int poll_milliseconds = 50; // A blocking read would miss a signal that comes just before it.
    while (!Interrupts::any_requested()) {
        pollfd input{STDIN_FILENO, POLLIN, 0};
        if (poll(&input, 1, poll_milliseconds) > 0 && !Interrupts::any_requested()) {
            char byte = 0;
            return read(STDIN_FILENO, &byte, 1) == 1 ? std::optional(byte) : std::nullopt;
        }
    }
    return std::nullopt;
}

TerminalUi::TerminalUi(Driver& driver, Interrupts& interrupts) : driver_(driver), interrupts_(interrupts) {
    driver.set_output([this](std::string_view text) { print(text); });
}

void TerminalUi::print(std::string_view text) {
    const Transcript& output = driver_.shell().debugger().history().host().output();
    const bool has_new_output = std::exchange(output_seen_, output.end()) < output.end();
    if (has_new_output && !output.text().ends_with('\n') && isatty(STDOUT_FILENO) != 0) {
        std::fputc('\n', stderr);
    }
    std::fputs(printable_text(text).c_str(), stderr);
}

void TerminalUi::run_queued() {
    Shell& shell = driver_.shell();
    bool has_prompted = false;
    while (shell.is_busy() && !interrupts_.requested()) {
        const Debugger::Progress progress = driver_.advance();
        if (progress == Debugger::Progress::waiting && isatty(STDIN_FILENO) != 0 &&
            !std::exchange(has_prompted, true)) {
            shell.print("the guest is waiting for input: type it, or press Ctrl-C\n");
        }
        if (progress == Debugger::Progress::waiting || progress == Debugger::Progress::resting) {
            driver_.wait(std::chrono::milliseconds(200));
        }
    }
    driver_.session().live().release_terminal();
    shell.interrupt(isatty(STDIN_FILENO) != 0 ? "\ninterrupted" : "interrupted");
}

void TerminalUi::interact() {
    Shell& shell = driver_.shell();
    std::optional<LineEditor> editor;
    if (isatty(STDIN_FILENO) != 0) {
        editor.emplace(shell);
    }
    for (run_queued(); !shell.has_quit(); run_queued()) {
        if (editor && interrupts_.signal() == SIGINT) {
            interrupts_.clear();
        }
        if (interrupts_.requested()) {
            return;
        }
        const std::optional<std::string> line = editor ? editor->read_line() : read_piped_line();
        if (line && (editor || !line->empty())) {
            shell.enter(*line);
        } else if (!line) {
            print(editor ? "\n" : "");
            if (!interrupts_.requested()) {
                return;
            }
        }
    }
}

} // namespace minuend::debug
