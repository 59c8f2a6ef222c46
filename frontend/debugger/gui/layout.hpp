#pragma once

#include "frontend/debugger/gui/console_panel.hpp"
#include "frontend/debugger/gui/controls.hpp"

namespace minuend::debug {

/// Lays the panels out over the whole window.
class PanelLayout {
public:
    PanelLayout(Window& window, Driver& driver);

    void draw();
    Controls& controls() { return controls_; }
    ConsolePanel& console() { return console_; }

private:
    void draw_code();
    void draw_details();
    void draw_word_menu();

    PanelContext context_;
    Controls controls_;
    ConsolePanel console_;
    Location source_line_;
    Address disassembly_top_ = 0;
    std::unique_ptr<Panel> memory_;
    std::unique_ptr<Panel> view_;
    Address menu_word_ = 0;
};

} // namespace minuend::debug
