#include "frontend/debugger/gui/panel_context.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::debug {

ImU32 colour::blend(ImU32 from, ImU32 to, float share) {
    const ImVec4 a = ImGui::ColorConvertU32ToFloat4(from);
    const ImVec4 b = ImGui::ColorConvertU32ToFloat4(to);
    const auto mix = [share](float x, float y) { return x + (y - x) * share; };
    return ImGui::ColorConvertFloat4ToU32({mix(a.x, b.x), mix(a.y, b.y), mix(a.z, b.z), 1});
}

void RecentWrites::start_frame(Debugger& debugger) {
    const std::uint64_t cycles = debugger.inspector().machine().counters().cycles;
    if (cycles == cycles_) {
        return;
    }
    cycles_ = cycles;
    std::erase_if(entries_, [&](const auto& entry) { return entry.second.seen != generation_; });
    ++generation_;
    // Comparing values would miss a write of the same value.
    for (const Transfer& transfer : debugger.last_transfers()) {
        if (transfer.is_write()) {
            entries_[transfer.address] = {transfer.data, generation_, generation_};
        }
    }
}

float RecentWrites::highlight(Address address, Word word) {
    constexpr float generations_to_fade = 6;
    Entry& entry = entries_.try_emplace(address, Entry{word}).first->second;
    entry = {word, generation_, entry.word == word ? entry.written : generation_};
    return entry.written == 0
               ? 0
               : std::max(0.0F, 1 - static_cast<float>(generation_ - entry.written) / generations_to_fade);
}

void PanelContext::toggle_breakpoint(Breakpoint::Kind kind, const CodeLocation& place) const {
    BreakpointSet& breakpoints = debugger().breakpoints();
    for (const Breakpoint& breakpoint : breakpoints.all()) {
        if (breakpoint.kind == kind && breakpoint.place &&
            inspector().on_bus(*breakpoint.place) == inspector().on_bus(place)) {
            breakpoints.remove(breakpoint.number);
            return;
        }
    }
    driver.shell().print(breakpoints.describe(breakpoints.add({.kind = kind, .place = place})) + '\n');
}

void PanelContext::draw_word(Address address, ImVec2 corner, ImVec2 size, const std::string& text,
                             ImU32 background, float text_scale) {
    const ImVec2 end(corner.x + size.x - 1, corner.y + size.y - 1);
    const Word word = machine().bus().peek(address).value_or(0);
    const float highlight = writes.highlight(address, word);
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    canvas.AddRectFilled(corner, end, colour::blend(background, colour::written, highlight));
    if (debugger().breakpoints().has_breakpoint_at(address)) {
        canvas.AddRect(corner, end, colour::breakpoint);
    }
    const ImVec2 extent = ImGui::CalcTextSize(text.c_str());
    const ImVec2 at(corner.x + (size.x - extent.x * text_scale) / 2,
                    corner.y + (size.y - extent.y * text_scale) / 2);
    const bool is_idle = word == 0 && highlight == 0 && background == colour::cell;
    canvas.AddText(nullptr, ImGui::GetFontSize() * text_scale, at, is_idle ? colour::faint : colour::text,
                   text.c_str());
    if (ImGui::IsWindowHovered() && ImGui::IsMouseHoveringRect(corner, end)) {
        ImGui::SetTooltip("%s", fmt::format("{} = {} ({:#x})", inspector().place_text({address}),
                                            inspector().word_text(word), word)
                                    .c_str());
        if (ImGui::IsMouseClicked(ImGuiMouseButton_Left) || ImGui::IsMouseClicked(ImGuiMouseButton_Right)) {
            clicked_word = address;
        }
    }
}

float word_box_width(const BusShape& shape) {
    return ImGui::CalcTextSize("0").x * (shape.word_bits == 8 ? 5.0F : shape.word_bits == 16 ? 7.0F : 12.0F);
}

void draw_text(std::string_view text, ImU32 text_colour) {
    ImGui::PushStyleColor(ImGuiCol_Text, text_colour);
    ImGui::TextUnformatted(text.empty() ? "" : text.data(),
                           text.empty() ? nullptr : text.data() + text.size());
    ImGui::PopStyleColor();
}

void draw_log(std::string_view text) {
    constexpr std::size_t most_shown = 64 << 10;
    draw_text(text.substr(text.size() - std::min(text.size(), most_shown)));
    ImGui::Dummy({1, 1}); // Room for the last line's descenders.
    if (ImGui::GetScrollY() >= ImGui::GetScrollMaxY()) {
        ImGui::SetScrollHereY(1);
    }
}

} // namespace minuend::debug
