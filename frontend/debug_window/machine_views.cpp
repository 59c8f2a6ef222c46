#include "frontend/debug_window/desk.hpp"
#include "machines/subleq/machine.hpp"
#include "machines/xusto/describe.hpp"
#include "machines/xusto/machine.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>

namespace minuend::debug {

namespace {

class ScreenView : public Panel {
public:
    explicit ScreenView(Desk& desk) : desk_(desk) {}

    void draw() override {
        if (drawn_ != desk_.debugger().revision()) {
            drawn_ = desk_.debugger().revision();
            desk_.machine().display()->draw(picture_);
            desk_.window.set_picture(picture_);
        }
        const ImVec2 room = ImGui::GetContentRegionAvail();
        const ImVec2 whole(static_cast<float>(picture_.width), static_cast<float>(picture_.height));
        const float fitting = std::max(0.01F, std::min(room.x / whole.x, room.y / whole.y));
        const float scale = fitting > 1 ? std::floor(fitting) : fitting;
        const ImVec2 size(std::floor(whole.x * scale), std::floor(whole.y * scale));
        const ImVec2 at = ImGui::GetCursorPos();
        ImGui::SetCursorPos(
            {at.x + std::floor((room.x - size.x) / 2), at.y + std::floor((room.y - size.y) / 2)});
        ImGui::Image(desk_.window.texture(), size);
    }

private:
    Desk& desk_;
    Picture picture_;
    std::optional<std::uint64_t> drawn_;
};

/// Every word of a SUBLEQ machine, as a table. On a tape, which is nothing but bytes, each has a hue.
class TableView : public Panel {
public:
    TableView(Desk& desk, const subleq::SubleqMachine& machine) : desk_(desk), machine_(machine) {}

    void draw() override {
        const subleq::Spec& spec = machine_.spec();
        const std::uint64_t words = std::min(most_words, machine_.dump_size() / spec.shape.word_bytes());
        const float character = ImGui::CalcTextSize("0").x;
        const float margin = character * 7;
        const float narrowest = character * (spec.shape.word_bits == 8    ? 5
                                             : spec.shape.word_bits == 16 ? 7
                                                                          : 12);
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
                                            desk_.inspector().address_text(first * spec.stride()).c_str());
        at.x += margin;
        for (Address address = first * spec.stride(); address < end * spec.stride();
             address += spec.stride()) {
            const Word word = machine_.bus().peek(address).value_or(0);
            const std::string text =
                spec.wrap ? fmt::format("{:02x}", word) : desk_.inspector().word_text(word);
            desk_.draw_word(address, at, size, text, ground_of(address, word));
            at.x += size.x;
        }
        ImGui::Dummy({1, size.y});
    }

    ImU32 ground_of(Address address, Word word) const {
        const Bus::Region* region = machine_.bus().region_at(address);
        if (address - desk_.inspector().pc() < machine_.spec().length()) {
            return colour::current;
        }
        if (region == nullptr || region->storage == nullptr) {
            return port_ground;
        }
        // Blues and purples, to keep clear of the colours that mean something.
        const float hue = 0.55F + 0.35F * static_cast<float>(word & 0xFF) / 256;
        return machine_.spec().wrap && word != 0 ? ImU32(ImColor::HSV(hue, 0.55F, 0.42F)) : colour::cell;
    }

    static void draw_legend() {
        for (const auto& [ground, meaning] :
             {std::pair(colour::current, "next instruction"), std::pair(colour::written, "just written"),
              std::pair(port_ground, "port")}) {
            const ImVec2 at = ImGui::GetCursorScreenPos();
            ImGui::GetWindowDrawList()->AddRectFilled({at.x, at.y + 1}, {at.x + 11, at.y + 12}, ground);
            draw_text(fmt::format("  {} ", meaning), colour::faint);
            ImGui::SameLine();
        }
    }

    static constexpr ImU32 port_ground = IM_COL32(48, 62, 104, 255);

    Desk& desk_;
    const subleq::SubleqMachine& machine_;
};

/// Xusto's grid with the pointer on it, beside the stack.
class GridView : public Panel {
public:
    GridView(Desk& desk, const xusto::XustoMachine& machine) : desk_(desk), machine_(machine) {}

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
        const xusto::Point pointer = machine_.registers().cursor.pointer;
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
            follow(corner_of(pointer.x, pointer.y), size);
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

    static void follow(ImVec2 corner, ImVec2 size) {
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
        const float freshness = age == 0 ? 1 : 0.5F * (1 - age / static_cast<float>(trail_.size()));
        const std::string text(1, cell >= ' ' && cell <= '~' ? static_cast<char>(cell) : '.');
        desk_.draw_word(machine_.cpu().address_of(point), corner, size, text,
                        colour::blend(colour::cell, colour::current, freshness), size.x >= 24 ? 2 : 1);
    }

    /// An arrowhead at the edge that the pointer is heading for.
    void draw_heading(ImVec2 corner, ImVec2 size) const {
        const xusto::Offset vector = machine_.registers().cursor.vector;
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

    Desk& desk_;
    const xusto::XustoMachine& machine_;
    std::deque<xusto::Point> trail_; ///< where the pointer has been shown, the latest first
};

} // namespace

std::unique_ptr<Panel> make_screen_view(Desk& desk) {
    return desk.machine().display() == nullptr ? nullptr : std::make_unique<ScreenView>(desk);
}

std::unique_ptr<Panel> make_table_view(Desk& desk) {
    const auto* machine = dynamic_cast<const subleq::SubleqMachine*>(&desk.machine());
    return machine == nullptr ? nullptr : std::make_unique<TableView>(desk, *machine);
}

std::unique_ptr<Panel> make_grid_view(Desk& desk) {
    const auto* machine = dynamic_cast<const xusto::XustoMachine*>(&desk.machine());
    return machine == nullptr ? nullptr : std::make_unique<GridView>(desk, *machine);
}

} // namespace minuend::debug
