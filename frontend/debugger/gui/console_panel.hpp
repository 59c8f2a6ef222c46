#pragma once

#include "frontend/debugger/gui/panel_context.hpp"

namespace minuend::debug {

/// What the shell has said, over a command line with history and completion.
class ConsolePanel : public Panel {
public:
    explicit ConsolePanel(Shell& shell) : shell_(shell) {}

    void draw() override;
    void append(std::string_view text);
    /// Gives the command line the keyboard, with this text to go on from.
    void propose(std::string text);
    void take_keyboard() { wants_keyboard_ = true; }

private:
    void draw_command_line();
    void submit();
    void edit(ImGuiInputTextCallbackData& field);
    void complete(ImGuiInputTextCallbackData& field);

    Shell& shell_;
    std::string log_;
    std::array<char, 512> line_{};
    std::vector<std::string> history_;
    std::size_t recalled_ = 0;
    std::optional<std::string> proposal_;
    bool wants_keyboard_ = true;
};

} // namespace minuend::debug
