#include "frontend/debugger/core/reports.hpp"
#include "frontend/debugger/gui/panel_context.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::debug {

namespace {

/// Returns whether it was clicked.
bool draw_code_row(std::string_view margin, std::string_view text, bool is_current, bool has_breakpoint) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const float height = ImGui::GetTextLineHeightWithSpacing();
    const ImVec2 end(ImGui::GetWindowPos().x + ImGui::GetWindowWidth(), corner.y + height - 1);
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    if (is_current) {
        canvas.AddRectFilled({corner.x, corner.y - 1}, end, colour::current);
    }
    if (has_breakpoint) {
        canvas.AddRectFilled({corner.x + 2, corner.y + 2}, {corner.x + 11, corner.y + 11},
                             colour::breakpoint);
    }
    draw_text(fmt::format("  {}", margin), is_current ? colour::text : colour::faint);
    ImGui::SameLine();
    draw_text(text);
    return ImGui::IsWindowHovered() && ImGui::IsMouseClicked(ImGuiMouseButton_Left) &&
           ImGui::IsMouseHoveringRect(corner, {end.x - ImGui::GetStyle().ScrollbarSize, end.y});
}

void bring_into_view(std::uint32_t line) {
    const float height = ImGui::GetTextLineHeightWithSpacing();
    const float top = height * static_cast<float>(line - 1);
    if (top < ImGui::GetScrollY() || top + 3 * height > ImGui::GetScrollY() + ImGui::GetWindowHeight()) {
        ImGui::SetScrollY(std::max(0.0F, top - ImGui::GetWindowHeight() / 3));
    }
}

void draw_source_lines(const PanelContext& context, const Location& shown, bool shows_current) {
    const std::vector<std::uint32_t> marked = lines_with_breakpoints(context.debugger(), shown.source);
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(shown.source->line_count()), ImGui::GetTextLineHeightWithSpacing());
    while (clipper.Step()) {
        for (auto line = static_cast<std::uint32_t>(clipper.DisplayStart + 1);
             line <= static_cast<std::uint32_t>(clipper.DisplayEnd); ++line) {
            if (!draw_code_row(fmt::format("{:3}", line), shown.source->line(line),
                               shows_current && line == shown.line, std::ranges::count(marked, line) != 0)) {
                continue;
            }
            if (const std::optional<CodeLocation> place =
                    place_of_line(context.inspector(), shown.source->name(), line)) {
                context.toggle_breakpoint(Breakpoint::Kind::execute, *place);
            }
        }
    }
}

} // namespace

void draw_source(PanelContext& context, Location& shown) {
    const Location* current = context.inspector().source();
    const bool has_moved =
        current != nullptr && (current->source != shown.source || current->line != shown.line);
    if (has_moved) {
        shown = *current;
    } else if (!shown.source && !context.inspector().program().lines.empty()) {
        shown = context.inspector().program().lines.front().location;
    }
    if (!shown.source) {
        draw_text("No source is known here.", colour::faint);
        return;
    }
    draw_text(current != nullptr ? location_text(shown) : "The next instruction has no source line.",
              colour::name);
    ImGui::BeginChild("lines", {}, false, ImGuiWindowFlags_HorizontalScrollbar);
    if (has_moved) {
        bring_into_view(shown.line);
    }
    draw_source_lines(context, shown, current != nullptr);
    ImGui::EndChild();
}

void draw_disassembly(PanelContext& context, Address& top) {
    const Inspector& inspector = context.inspector();
    const auto rows = static_cast<std::size_t>(
        std::max(2.0F, ImGui::GetContentRegionAvail().y / ImGui::GetTextLineHeightWithSpacing() - 1));
    // Scroll only when the next instruction is out of view.
    std::vector<CodeLine> lines = inspector.disassemble(top, rows);
    if (std::ranges::count(lines, inspector.pc(), &CodeLine::address) == 0) {
        top = inspector.pc();
        lines = inspector.disassemble(top, rows);
    }
    for (const CodeLine& line : lines) {
        if (draw_code_row(fmt::format("{:22}", inspector.place_text({line.address})), line.text,
                          line.address == inspector.pc(),
                          context.debugger().breakpoints().has_breakpoint_at(line.address))) {
            context.toggle_breakpoint(Breakpoint::Kind::execute, {line.address});
        }
    }
}

} // namespace minuend::debug
