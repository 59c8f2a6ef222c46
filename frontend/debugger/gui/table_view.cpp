#include "frontend/debugger/gui/panel_context.hpp"
#include "machines/subleq/cpu/machine.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>

namespace minuend::debug {

namespace {

/// A SUBLEQ machine's whole memory as a table. A tape's bytes are coloured by value.
class TableView : public Panel {
public:
    TableView(PanelContext& context, const subleq::SubleqMachine& machine)
        : context_(context), machine_(machine) {}

    void draw() override {
        const subleq::Spec& spec = machine_.spec();
        const std::uint64_t words = std::min(most_words, machine_.dump_size() / spec.shape.word_bytes());
        const float margin = ImGui::CalcTextSize("0").x * 7;
        const float narrowest = word_box_width(spec.shape);
        const ImVec2 room = ImGui::GetContentRegionAvail();
        const unsigned columns =
            std::bit_floor(static_cast<unsigned>(std::clamp((room.x - margin) / narrowest, 1.0F, 16.0F)));
        const auto rows = static_cast<int>((words + columns - 1) / columns);
        const float legend = ImGui::GetTextLineHeightWithSpacing() + 4;
        const ImVec2 size(
            std::floor((room.x - margin - ImGui::GetStyle().ScrollbarSize) / static_cast<float>(columns)),
            std::floor(std::clamp((room.y - legend) / static_cast<float>(std::max(rows, 1)), 18.0F, 48.0F)));
        ImGui::BeginChild("table", {0, -legend});
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
        ImGuiListClipper clipper;
        clipper.Begin(rows, size.y);
        while (clipper.Step()) {
            for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) {
                const std::uint64_t first = std::uint64_t{columns} * row;
                draw_row(first, std::min(first + columns, words), margin, size);
            }
        }
        ImGui::PopStyleVar();
        ImGui::EndChild();
        draw_legend();
    }

private:
    static constexpr std::uint64_t most_words = 1 << 20;

    void draw_row(std::uint64_t first, std::uint64_t end, float margin, ImVec2 size) const {
        const subleq::Spec& spec = machine_.spec();
        ImVec2 at = ImGui::GetCursorScreenPos();
        ImGui::GetWindowDrawList()->AddText({at.x, at.y + (size.y - ImGui::GetFontSize()) / 2}, colour::faint,
                                            context_.inspector().address_text(first * spec.stride()).c_str());
        at.x += margin;
        for (Address address = first * spec.stride(); address < end * spec.stride();
             address += spec.stride()) {
            const Word word = machine_.bus().peek(address).value_or(0);
            const std::string text =
                spec.wrap ? fmt::format("{:02x}", word) : context_.inspector().word_text(word);
            context_.draw_word(address, at, size, text, background_of(address, word));
            at.x += size.x;
        }
        ImGui::Dummy({1, size.y});
    }

    ImU32 background_of(Address address, Word word) const {
        const Bus::Region* region = machine_.bus().region_at(address);
        if (address - context_.inspector().pc() < machine_.spec().length()) {
            return colour::current;
        }
        if (region == nullptr || region->storage == nullptr) {
            return port_background;
        }
        // Blues and purples, which differ from the highlight colours.
        const float hue = 0.55F + 0.35F * static_cast<float>(word & 0xFF) / 256;
        return machine_.spec().wrap && word != 0 ? ImU32(ImColor::HSV(hue, 0.55F, 0.42F)) : colour::cell;
    }

    static void draw_legend() {
        for (const auto& [background, meaning] :
             {std::pair(colour::current, "next instruction"), std::pair(colour::written, "just written"),
              std::pair(port_background, "port")}) {
            const ImVec2 at = ImGui::GetCursorScreenPos();
            ImGui::GetWindowDrawList()->AddRectFilled({at.x, at.y + 1}, {at.x + 11, at.y + 12}, background);
            draw_text(fmt::format("  {} ", meaning), colour::faint);
            ImGui::SameLine();
        }
    }

    static constexpr ImU32 port_background = IM_COL32(48, 62, 104, 255);

    PanelContext& context_;
    const subleq::SubleqMachine& machine_;
};

} // namespace

std::unique_ptr<Panel> make_table_view(PanelContext& context) {
    const auto* machine = dynamic_cast<const subleq::SubleqMachine*>(&context.machine());
    return machine == nullptr ? nullptr : std::make_unique<TableView>(context, *machine);
}

} // namespace minuend::debug
