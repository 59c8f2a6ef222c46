#pragma once

#include "frontend/window/window.hpp"

#include <array>
#include <imgui.h>

// Hides the differences between versions of Dear ImGui.

namespace minuend::debug::backend {

struct Mouse {
    ImVec2 position{-FLT_MAX, -FLT_MAX};
    std::array<bool, ImGuiMouseButton_COUNT> buttons{};
};

void start(Window& window);
void stop();

/// Sends a text or mouse wheel event.
void send(const SDL_Event& event);
/// Presses or releases the key and modifiers of an SDL_KEYDOWN event.
void set_key(SDL_Event event, bool is_down);

/// `mouse` overrides the state that SDL reports.
void begin_frame(const Mouse& mouse);
void end_frame(Window& window);

ImTextureID picture_of(const Window& window);

} // namespace minuend::debug::backend
