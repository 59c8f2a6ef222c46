#include "frontend/debugger/gui/backend.hpp"
#include "frontend/debugger/gui/panel_context.hpp"
#include "frontend/debugger/targets/evochora_inspector.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/core.h>

namespace minuend::debug {

namespace {

using evochora::CellIndex;

/// The plane of an Evochora world that the selected organism is in. Drag to pan, turn the wheel to zoom, and
/// click to select.
class WorldView : public Panel {
public:
    WorldView(PanelContext& context, EvochoraInspector& inspector)
        : context_(context), inspector_(inspector), world_(inspector.simulation().world()),
          torus_(world_.torus()), extent_(static_cast<float>(torus_.extent(0)),
                                          torus_.axes() > 1 ? static_cast<float>(torus_.extent(1)) : 1) {}

    void draw() override {
        refresh_picture();
        draw_buttons();
        const float details = 6 * ImGui::GetTextLineHeightWithSpacing();
        origin_ = ImGui::GetCursorScreenPos();
        size_ = ImGui::GetContentRegionAvail();
        size_ = {std::max(size_.x, 1.0F), std::max(size_.y - details, 1.0F)};
        if (zoom_ == 0) {
            zoom_ = whole_world_zoom();
            middle_ = {extent_.x / 2, extent_.y / 2};
        }
        ImGui::InvisibleButton("world", size_);
        handle_mouse();
        ImGui::PushClipRect(origin_, {origin_.x + size_.x, origin_.y + size_.y}, true);
        draw_cells();
        ImGui::PopClipRect();
        draw_text(inspector_.organism() != nullptr ? inspector_.view() : "");
    }

private:
    static constexpr float greatest_zoom = 96;
    static constexpr float labelled_zoom = 40;
    static constexpr float click_reach = 6; ///< in pixels

    float whole_world_zoom() const {
        const float fitting = std::min({size_.x / extent_.x, size_.y / extent_.y, greatest_zoom});
        return fitting > 1 ? std::floor(fitting) : fitting;
    }
    ImVec2 on_screen(ImVec2 cell) const {
        return {std::floor(origin_.x + size_.x / 2 + (cell.x - middle_.x) * zoom_),
                std::floor(origin_.y + size_.y / 2 + (cell.y - middle_.y) * zoom_)};
    }
    ImVec2 in_world(ImVec2 point) const {
        return {middle_.x + (point.x - origin_.x - size_.x / 2) / zoom_,
                middle_.y + (point.y - origin_.y - size_.y / 2) / zoom_};
    }
    ImVec2 cell_of(CellIndex index) const {
        return {static_cast<float>(torus_.coordinate(index, 0)),
                torus_.axes() > 1 ? static_cast<float>(torus_.coordinate(index, 1)) : 0};
    }
    bool is_in_world(ImVec2 cell) const {
        return cell.x >= 0 && cell.y >= 0 && cell.x < extent_.x && cell.y < extent_.y;
    }
    CellIndex selected_ip() const { return world_.index_at(inspector_.pc()).value_or(0); }
    CellIndex plane_cells() const { return torus_.axes() > 2 ? torus_.stride(2) : torus_.cells(); }
    CellIndex index_at(ImVec2 cell) const {
        return plane_ + static_cast<CellIndex>(cell.x) + static_cast<CellIndex>(cell.y) * torus_.extent(0);
    }

    void refresh_picture() {
        const CellIndex plane = selected_ip() / plane_cells() * plane_cells();
        if (drawn_ == context_.debugger().revision() && plane == plane_) {
            return;
        }
        drawn_ = context_.debugger().revision();
        plane_ = plane;
        world_.draw(evochora::View(torus_, 1, plane), picture_);
        context_.window.set_picture(picture_);
    }

    void draw_buttons() {
        if (ImGui::Button("Whole world")) {
            zoom_ = 0;
        }
        ImGui::SameLine();
        if (ImGui::Button("Find organism")) {
            middle_ = cell_of(selected_ip());
            zoom_ = std::max(zoom_, 16.0F);
        }
        ImGui::SameLine();
        draw_text("drag: pan   wheel: zoom   click: select   right click: menu", colour::faint);
    }

    void handle_mouse() {
        const ImGuiIO& io = ImGui::GetIO();
        if (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left)) {
            middle_ = {middle_.x - io.MouseDelta.x / zoom_, middle_.y - io.MouseDelta.y / zoom_};
        }
        const ImVec2 under = in_world(io.MousePos);
        if (ImGui::IsItemHovered() && io.MouseWheel != 0) {
            const float before = zoom_;
            zoom_ = std::clamp(zoom_ * std::pow(1.4F, io.MouseWheel), whole_world_zoom(), greatest_zoom);
            middle_ = {under.x + (middle_.x - under.x) * before / zoom_,
                       under.y + (middle_.y - under.y) * before / zoom_};
        }
        middle_ = {std::clamp(middle_.x, 0.0F, extent_.x), std::clamp(middle_.y, 0.0F, extent_.y)};
        if (!ImGui::IsItemHovered() || !is_in_world(under)) {
            return;
        }
        const CellIndex index = index_at(under);
        const evochora::Owner owner = world_.owner(index);
        ImGui::SetTooltip(
            "%s", fmt::format("{}  {}{}", torus_.text(index), to_text(world_.at(index)),
                              owner == evochora::no_owner ? "" : fmt::format(", of organism {}", owner - 1))
                      .c_str());
        if (ImGui::IsMouseReleased(ImGuiMouseButton_Left) && ImGui::GetMouseDragDelta().x == 0 &&
            ImGui::GetMouseDragDelta().y == 0) {
            select_near(under);
        } else if (ImGui::IsMouseClicked(ImGuiMouseButton_Right)) {
            context_.clicked_word = world_.address_of(index);
        }
    }

    /// The organism whose IP is on a cell, or else its owner; null if there is none.
    const evochora::Organism* organism_at(CellIndex index) const {
        const evochora::Population& population = inspector_.simulation().population();
        const auto runner = std::ranges::find(population.living(), index, &evochora::Organism::ip);
        return runner != population.living().end() ? &*runner : population.find(world_.owner(index) - 1);
    }

    /// Selects the nearest organism within `click_reach`, since one may be only a pixel thick.
    void select_near(ImVec2 point) const {
        constexpr int most_cells = 32;
        const int reach = std::min(static_cast<int>(click_reach / zoom_), most_cells);
        int nearest = std::numeric_limits<int>::max();
        for (int down = -reach; down <= reach; ++down) {
            for (int across = -reach; across <= reach; ++across) {
                const ImVec2 cell(point.x + static_cast<float>(across), point.y + static_cast<float>(down));
                const int distance = across * across + down * down;
                const evochora::Organism* found =
                    distance < nearest && is_in_world(cell) ? organism_at(index_at(cell)) : nullptr;
                if (found != nullptr) {
                    inspector_.select(found->id);
                    nearest = distance;
                }
            }
        }
    }

    void draw_cells() const {
        const ImVec2 near = in_world(origin_);
        const ImVec2 far = in_world({origin_.x + size_.x, origin_.y + size_.y});
        const ImVec2 first(std::max(0.0F, std::floor(near.x)), std::max(0.0F, std::floor(near.y)));
        const ImVec2 end(std::min(extent_.x, std::ceil(far.x)), std::min(extent_.y, std::ceil(far.y)));
        ImDrawList& canvas = *ImGui::GetWindowDrawList();
        // Texture coordinates are a quarter of a cell further on, so that rounding never picks the previous
        // texel.
        const auto texture_at = [&](ImVec2 cell) {
            return ImVec2((cell.x + 0.25F) / extent_.x, (cell.y + 0.25F) / extent_.y);
        };
        const ImVec2 last_texel(std::min(1.0F, texture_at(end).x), std::min(1.0F, texture_at(end).y));
        if (zoom_ < 8) {
            canvas.AddImage(backend::picture_of(context_.window), on_screen(first), on_screen(end),
                            texture_at(first), last_texel);
        } else {
            canvas.AddRectFilled(on_screen(first), on_screen(end), IM_COL32(12, 14, 20, 255));
            for (auto y = static_cast<int>(first.y); y < static_cast<int>(end.y); ++y) {
                for (auto x = static_cast<int>(first.x); x < static_cast<int>(end.x); ++x) {
                    draw_cell({static_cast<float>(x), static_cast<float>(y)});
                }
            }
        }
        if (const evochora::Organism* organism = inspector_.organism()) {
            outline(organism->dp, colour::name);
            outline(organism->ip, colour::mark);
        }
    }

    void draw_cell(ImVec2 cell) const {
        const auto column = static_cast<std::size_t>(double{cell.x} * picture_.width / extent_.x);
        const auto row = static_cast<std::size_t>(double{cell.y} * picture_.height / extent_.y);
        const std::uint32_t pixel = picture_.pixels[row * picture_.width + column];
        const evochora::Cell content = world_.at(index_at(cell));
        if (content.empty() && (pixel & 0xE0E0E0) == 0) {
            return;
        }
        const ImVec2 corner = on_screen(cell);
        const ImVec2 end = on_screen({cell.x + 1, cell.y + 1});
        const ImU32 background = IM_COL32(pixel >> 16 & 0xFF, pixel >> 8 & 0xFF, pixel & 0xFF, 255);
        ImDrawList& canvas = *ImGui::GetWindowDrawList();
        canvas.AddRectFilled(corner, {end.x - 1, end.y - 1},
                             zoom_ < labelled_zoom ? background
                                                   : colour::blend(background, colour::cell, 0.55F));
        if (zoom_ >= labelled_zoom && !content.empty()) {
            const evochora::Instruction* instruction = evochora::find_instruction(evochora::op_of(content));
            const std::string label =
                instruction != nullptr ? std::string(instruction->name) : std::to_string(content.payload());
            canvas.AddText({corner.x + 4, corner.y + zoom_ / 2 - 7}, colour::text, label.c_str());
        }
    }

    void outline(CellIndex index, ImU32 border) const {
        if (index - plane_ < plane_cells()) {
            const ImVec2 corner = on_screen(cell_of(index));
            ImGui::GetWindowDrawList()->AddRect(
                {corner.x - 3, corner.y - 3}, {corner.x + zoom_ + 2, corner.y + zoom_ + 2}, border, 0, 0, 2);
        }
    }

    PanelContext& context_;
    EvochoraInspector& inspector_;
    evochora::World& world_;
    const evochora::Torus& torus_;
    ImVec2 extent_; ///< of the plane, in cells

    Picture picture_;
    std::optional<std::uint64_t> drawn_;
    CellIndex plane_ = 0; ///< the first cell of the plane that is shown
    ImVec2 origin_;
    ImVec2 size_;
    ImVec2 middle_;  ///< the cell in the middle of the view
    float zoom_ = 0; ///< pixels per cell; 0 fits the whole world at the next frame
};

} // namespace

std::unique_ptr<Panel> make_world_view(PanelContext& context) {
    auto* inspector = dynamic_cast<EvochoraInspector*>(&context.inspector());
    return inspector == nullptr ? nullptr : std::make_unique<WorldView>(context, *inspector);
}

} // namespace minuend::debug
