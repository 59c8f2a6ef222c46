#pragma once

#include "frontend/window/window.hpp"

#include <array>
#include <imgui.h>

// All that differs between versions of Dear ImGui.

namespace minuend::debug::backend {

struct Mouse {
    ImVec2 position{-FLT_MAX, -FLT_MAX};
    std::array<bool, ImGuiMouseButton_COUNT> buttons{};
};

void start(Window& window);
void stop();

/// For text and the mouse's wheel.
void give(const SDL_Event& event);
/// Holds the key of an SDL_KEYDOWN down, with its modifiers, or lets them go.
void set_key(SDL_Event event, bool is_down);

/// `mouse` takes the place of what the host says of it.
void begin_frame(const Mouse& mouse);
void end_frame(Window& window);

ImTextureID picture_of(const Window& window);

} // namespace minuend::debug::backend
