#include "frontend/debugger/gui/backend.hpp"
#include "frontend/debugger/gui/panel_context.hpp"

#include <algorithm>
#include <cmath>

namespace minuend::debug {

namespace {

/// The machine's display, scaled to fit.
class ScreenView : public Panel {
public:
    explicit ScreenView(PanelContext& context) : context_(context) {}

    void draw() override {
        if (drawn_ != context_.debugger().revision()) {
            drawn_ = context_.debugger().revision();
            context_.machine().display()->draw(picture_);
            context_.window.set_picture(picture_);
        }
        const ImVec2 room = ImGui::GetContentRegionAvail();
        const ImVec2 whole(static_cast<float>(picture_.width), static_cast<float>(picture_.height));
        const float fitting = std::max(0.01F, std::min(room.x / whole.x, room.y / whole.y));
        const float scale = fitting > 1 ? std::floor(fitting) : fitting;
        const ImVec2 size(std::floor(whole.x * scale), std::floor(whole.y * scale));
        const ImVec2 at = ImGui::GetCursorPos();
        ImGui::SetCursorPos(
            {at.x + std::floor((room.x - size.x) / 2), at.y + std::floor((room.y - size.y) / 2)});
        ImGui::Image(backend::picture_of(context_.window), size);
    }

private:
    PanelContext& context_;
    Picture picture_;
    std::optional<std::uint64_t> drawn_;
};

} // namespace

std::unique_ptr<Panel> make_screen_view(PanelContext& context) {
    return context.machine().display() == nullptr ? nullptr : std::make_unique<ScreenView>(context);
}

} // namespace minuend::debug
