#include "frontend/debugger/gui/panel_context.hpp"
#include "machines/xusto/describe.hpp"
#include "machines/xusto/machine.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>

namespace minuend::debug {

namespace {

/// Xusto's grid with the pointer on it, beside the stack.
class GridView : public Panel {
public:
    GridView(PanelContext& context, const xusto::XustoMachine& machine)
        : context_(context), machine_(machine) {}

    void draw() override {
        constexpr float stack_width = 130;
        ImGui::BeginChild("grid", {-stack_width, 0}, false, ImGuiWindowFlags_HorizontalScrollbar);
        draw_grid();
        ImGui::EndChild();
        ImGui::SameLine();
        ImGui::BeginChild("stack");
        draw_stack();
        ImGui::EndChild();
    }

private:
    static constexpr std::size_t trail_length = 12;

    void draw_grid() {
        const xusto::Point pointer = machine_.registers().ip.position;
        const unsigned width = std::max(machine_.space().width(), pointer.x + 1U);
        const unsigned height = std::max(machine_.space().height(), pointer.y + 1U);
        const ImVec2 room = ImGui::GetContentRegionAvail();
        const float fitting = std::floor(
            std::min({room.x / static_cast<float>(width), room.y / static_cast<float>(height), 44.0F}));
        const ImVec2 size(std::max(fitting, 10.0F), std::max(fitting, 20.0F));
        const ImVec2 origin = ImGui::GetCursorScreenPos();
        const auto corner_of = [&](unsigned x, unsigned y) {
            return ImVec2(origin.x + size.x * static_cast<float>(x),
                          origin.y + size.y * static_cast<float>(y));
        };
        if (trail_.empty() || trail_.front() != pointer) {
            trail_.push_front(pointer);
            trail_.resize(std::min(trail_.size(), trail_length));
            scroll_to(corner_of(pointer.x, pointer.y), size);
        }
        for (unsigned y = 0; y < height; ++y) {
            for (unsigned x = 0; x < width; ++x) {
                if (ImGui::IsRectVisible(corner_of(x, y), corner_of(x + 1, y + 1))) {
                    draw_cell({static_cast<std::uint8_t>(x), static_cast<std::uint8_t>(y)}, corner_of(x, y),
                              size);
                }
            }
        }
        draw_heading(corner_of(pointer.x, pointer.y), size);
        ImGui::Dummy({size.x * static_cast<float>(width), size.y * static_cast<float>(height)});
    }

    static void scroll_to(ImVec2 corner, ImVec2 size) {
        const ImVec2 end(corner.x + size.x, corner.y + size.y);
        if (!ImGui::IsRectVisible(corner, {corner.x + 1, corner.y + 1}) ||
            !ImGui::IsRectVisible({end.x - 1, end.y - 1}, end)) {
            ImGui::SetScrollFromPosX(corner.x - ImGui::GetWindowPos().x);
            ImGui::SetScrollFromPosY(corner.y - ImGui::GetWindowPos().y);
        }
    }

    void draw_cell(xusto::Point point, ImVec2 corner, ImVec2 size) const {
        const Value cell = machine_.space().at(point.x, point.y);
        const auto age = static_cast<float>(std::ranges::find(trail_, point) - trail_.begin());
        const float highlight = age == 0 ? 1 : 0.5F * (1 - age / static_cast<float>(trail_.size()));
        const std::string text(1, xusto::glyph_of(cell));
        context_.draw_word(machine_.cpu().address_of(point), corner, size, text,
                           colour::blend(colour::cell, colour::current, highlight), size.x >= 24 ? 2 : 1);
    }

    /// An arrowhead at the edge that the pointer is heading for.
    void draw_heading(ImVec2 corner, ImVec2 size) const {
        const xusto::Offset vector = machine_.registers().ip.vector;
        const float length =
            std::max(1.0F, std::hypot(static_cast<float>(vector.x), static_cast<float>(vector.y)));
        const auto point = [&](float ahead, float aside) {
            return ImVec2(corner.x + size.x * (0.5F + (ahead * vector.x - aside * vector.y) / length),
                          corner.y + size.y * (0.5F + (ahead * vector.y + aside * vector.x) / length));
        };
        ImDrawList& canvas = *ImGui::GetWindowDrawList();
        canvas.AddRect(corner, {corner.x + size.x - 1, corner.y + size.y - 1}, colour::mark);
        canvas.AddTriangleFilled(point(0.75F, 0), point(0.47F, 0.22F), point(0.47F, -0.22F), colour::mark);
    }

    void draw_stack() const {
        constexpr std::size_t most_shown = 256;
        const std::span<const Value> items = machine_.stack().items();
        draw_text("Stack, top first", colour::name);
        for (std::size_t depth = 0; depth < std::min(items.size(), most_shown); ++depth) {
            const Value item = items[items.size() - 1 - depth];
            const std::string character = xusto::describe_value(item);
            draw_text(fmt::format("{:>8} {}", item, character.starts_with('\'') ? character : ""));
        }
        if (items.empty() || items.size() > most_shown) {
            draw_text(items.empty() ? "empty" : fmt::format("{} more", items.size() - most_shown),
                      colour::faint);
        }
    }

    PanelContext& context_;
    const xusto::XustoMachine& machine_;
    std::deque<xusto::Point> trail_; ///< the pointer's recent positions, latest first
};

} // namespace

std::unique_ptr<Panel> make_grid_view(PanelContext& context) {
    const auto* machine = dynamic_cast<const xusto::XustoMachine*>(&context.machine());
    return machine == nullptr ? nullptr : std::make_unique<GridView>(context, *machine);
}

} // namespace minuend::debug
