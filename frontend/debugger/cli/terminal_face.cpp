#include "frontend/debugger/cli/terminal_face.hpp"

#include "core/text/printable.hpp"
#include "frontend/debugger/cli/line_editor.hpp"

#include <cstdio>
#include <unistd.h>
#include <utility>

namespace minuend::debug {

namespace {

std::optional<std::string> read_piped_line() {
    std::string line;
    int character = 0;
    while ((character = std::getchar()) != EOF && character != '\n') {
        // What is kept of an overlong line is still too long, and so is refused.
        if (line.size() <= 2 * Arguments::max_length && character != '\r') {
            line += static_cast<char>(character);
        }
    }
    return character == EOF && line.empty() ? std::nullopt : std::optional(line);
}

} // namespace

TerminalFace::TerminalFace(Driver& driver, Interrupts& interrupts)
    : driver_(driver), interrupts_(interrupts) {
    driver.speak_through([this](std::string_view text) { say(text); });
}

void TerminalFace::say(std::string_view text) {
    const Transcript& output = driver_.shell().debugger().history().journal().output();
    const bool is_news = std::exchange(output_seen_, output.end()) < output.end();
    if (is_news && !output.text().ends_with('\n') && isatty(STDOUT_FILENO) != 0) {
        std::fputc('\n', stderr);
    }
    std::fputs(printable_text(text).c_str(), stderr);
}

void TerminalFace::work() {
    Shell& shell = driver_.shell();
    bool has_prompted = false;
    while (shell.is_busy() && !interrupts_.requested()) {
        const Debugger::Progress progress = driver_.advance();
        if (progress == Debugger::Progress::waiting && isatty(STDIN_FILENO) != 0 &&
            !std::exchange(has_prompted, true)) {
            shell.say("the guest is waiting for input: type it, or press Ctrl-C\n");
        }
        if (progress == Debugger::Progress::waiting || progress == Debugger::Progress::resting) {
            driver_.wait(std::chrono::milliseconds(200));
        }
    }
    driver_.session().live().release_terminal();
    shell.interrupt(isatty(STDIN_FILENO) != 0 ? "\ninterrupted" : "interrupted");
}

void TerminalFace::converse() {
    Shell& shell = driver_.shell();
    std::optional<LineEditor> editor;
    if (isatty(STDIN_FILENO) != 0) {
        editor.emplace(shell);
    }
    for (work(); !shell.has_quit(); work()) {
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
            say(editor ? "\n" : "");
            if (!interrupts_.requested()) {
                return;
            }
        }
    }
}

} // namespace minuend::debug
