#include "frontend/debugger/gui/layout.hpp"

#include "core/error.hpp"
#include "frontend/debugger/core/reports.hpp"

#include <cmath>
#include <fmt/core.h>

namespace minuend::debug {

namespace {

/// Draws a fixed ImGui window. If `draw` throws, as when a world has no organism, shows the error there.
void tile(const char* name, ImVec2 corner, ImVec2 end, const std::function<void()>& draw,
          ImGuiWindowFlags flags = 0) {
    ImGui::SetNextWindowPos(corner);
    ImGui::SetNextWindowSize({end.x - corner.x, end.y - corner.y});
    if (ImGui::Begin(name, nullptr,
                     flags | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                         ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoBringToFrontOnFocus)) {
        try {
            draw();
        } catch (const Error& error) {
            draw_text(error.what(), colour::faint);
        }
    }
    ImGui::End();
}

void tab(const char* name, const std::function<void()>& draw) {
    if (ImGui::BeginTabItem(name)) {
        ImGui::BeginChild(name, {}, false, ImGuiWindowFlags_HorizontalScrollbar);
        draw();
        ImGui::EndChild();
        ImGui::EndTabItem();
    }
}

std::unique_ptr<Panel> make_view(PanelContext& context) {
    for (const auto make : {make_world_view, make_grid_view, make_screen_view, make_table_view}) {
        if (std::unique_ptr<Panel> view = make(context)) {
            return view;
        }
    }
    return make_memory_panel(context);
}

} // namespace

PanelLayout::PanelLayout(Window& window, Driver& driver)
    : context_{window, driver}, controls_(context_), console_(driver.shell()),
      memory_(make_memory_panel(context_)), view_(make_view(context_)) {}

void PanelLayout::draw() {
    context_.writes.start_frame(context_.debugger());
    const ImVec2 size = ImGui::GetIO().DisplaySize;
    const float top = 2 * ImGui::GetFrameHeightWithSpacing() + 2 * ImGui::GetStyle().WindowPadding.y - 2;
    const float middle = std::floor(size.y * 0.68F);
    const float right = size.x - 220;
    const float code_end = std::floor(size.x * 0.32F);
    const float console_end = std::floor(size.x * 0.48F);
    constexpr ImGuiWindowFlags fixed = ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse;

    tile(
        "controls", {0, 0}, {size.x, top}, [&] { controls_.draw(); }, fixed);
    tile("code", {0, top}, {code_end, middle}, [&] { draw_code(); });
    tile(
        "view", {code_end, top}, {right, middle}, [&] { view_->draw(); }, fixed);
    tile("registers", {right, top}, {size.x, middle}, [&] { draw_registers(context_); });
    tile("console", {0, middle}, {console_end, size.y}, [&] { console_.draw(); });
    tile("details", {console_end, middle}, {right, size.y}, [&] { draw_details(); });
    tile("transcripts", {right, middle}, size, [&] { draw_transcripts(context_); });
    draw_word_menu();
}

void PanelLayout::draw_code() {
    if (ImGui::BeginTabBar("code")) {
        if (!context_.inspector().program().lines.empty()) {
            tab("Source", [&] { draw_source(context_, source_line_); });
        }
        tab("Disassembly", [&] { draw_disassembly(context_, disassembly_top_); });
        ImGui::EndTabBar();
    }
}

void PanelLayout::draw_details() {
    if (ImGui::BeginTabBar("details")) {
        tab("Memory", [&] { memory_->draw(); });
        tab("Breakpoints", [&] { draw_breakpoints(context_); });
        tab("Devices", [&] { draw_text(devices_report(context_.machine())); });
        ImGui::EndTabBar();
    }
}

void PanelLayout::draw_word_menu() {
    if (context_.clicked_word) {
        menu_word_ = *context_.clicked_word;
        context_.clicked_word.reset();
        ImGui::OpenPopup("word");
    }
    if (!ImGui::BeginPopup("word")) {
        return;
    }
    draw_text(context_.inspector().place_text({menu_word_}), colour::name);
    for (const auto& [label, kind] : {std::pair("Break here", Breakpoint::Kind::execute),
                                      std::pair("Watch for a change", Breakpoint::Kind::change),
                                      std::pair("Watch for a read", Breakpoint::Kind::read),
                                      std::pair("Watch for a write", Breakpoint::Kind::write)}) {
        if (ImGui::MenuItem(label)) {
            context_.toggle_breakpoint(kind, {menu_word_});
        }
    }
    if (ImGui::MenuItem("Change it")) {
        console_.prefill(fmt::format("set [{}] = ", context_.inspector().address_text(menu_word_)));
    }
    ImGui::EndPopup();
}

} // namespace minuend::debug
