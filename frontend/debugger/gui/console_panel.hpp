#pragma once

#include "frontend/debugger/gui/panel_context.hpp"

namespace minuend::debug {

/// The shell's output, above a command line with history and completion.
class ConsolePanel {
public:
    explicit ConsolePanel(Shell& shell) : shell_(shell) {}

    void draw();
    void append(std::string_view text);
    /// Focuses the command line and fills it with `text`.
    void prefill(std::string text);
    void request_focus() { wants_focus_ = true; }

private:
    void draw_command_line();
    void submit();
    void edit(ImGuiInputTextCallbackData& field);

    Shell& shell_;
    std::string log_;
    std::array<char, 512> line_{};
    std::vector<std::string> history_;
    std::size_t recalled_ = 0;
    std::optional<std::string> prefill_;
    bool wants_focus_ = true;
};

} // namespace minuend::debug
