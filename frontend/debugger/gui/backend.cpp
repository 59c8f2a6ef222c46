#include "frontend/debugger/gui/backend.hpp"

#include <SDL.h>
#include <algorithm>

#if __has_include(<imgui_impl_sdl2.h>)
#include <imgui_impl_sdl2.h>
#else
#include <imgui_impl_sdl.h>
#endif

#if __has_include(<imgui_impl_sdlrenderer2.h>)
#include <imgui_impl_sdlrenderer2.h>
#define MINUEND_RENDERER(function) ImGui_ImplSDLRenderer2_##function
#else
#include <imgui_impl_sdlrenderer.h>
#define MINUEND_RENDERER(function) ImGui_ImplSDLRenderer_##function
#endif

// From 1.87 on, input is a queue of events rather than fields of ImGuiIO.
#define MINUEND_IMGUI_HAS_EVENTS (IMGUI_VERSION_NUM >= 18700)

namespace minuend::debug::backend {

namespace {

/// Some functions gained the renderer as a second parameter, each in a different version.
template <typename Function, typename Argument>
void call_with_renderer(Function function, Argument argument, [[maybe_unused]] SDL_Renderer* renderer) {
    if constexpr (std::is_invocable_v<Function, Argument>) {
        function(argument);
    } else {
        function(argument, renderer);
    }
}

} // namespace

void start(Window& window) {
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
#if MINUEND_IMGUI_HAS_EVENTS
    ImGui::GetIO().ConfigInputTrickleEventQueue = false; // Gui does its own pacing of events.
#endif
    call_with_renderer(ImGui_ImplSDL2_InitForSDLRenderer, window.handle(), window.renderer());
    MINUEND_RENDERER(Init)(window.renderer());
}

void stop() {
    MINUEND_RENDERER(Shutdown)();
    ImGui_ImplSDL2_Shutdown();
    ImGui::DestroyContext();
}

void send(const SDL_Event& event) {
    ImGui_ImplSDL2_ProcessEvent(&event);
}

void set_key(SDL_Event event, bool is_down) {
    SDL_Keysym& key = event.key.keysym;
    if (!is_down) {
        event.type = SDL_KEYUP;
        key.mod = KMOD_NONE;
    }
#if MINUEND_IMGUI_HAS_EVENTS
    send(event);
#else
    // The old backend would poll SDL for the modifiers, which may have changed since the event.
    ImGuiIO& io = ImGui::GetIO();
    io.KeysDown[key.scancode] = is_down;
    io.KeyCtrl = (key.mod & KMOD_CTRL) != 0;
    io.KeyShift = (key.mod & KMOD_SHIFT) != 0;
    io.KeyAlt = (key.mod & KMOD_ALT) != 0;
#endif
}

void begin_frame(const Mouse& mouse) {
    MINUEND_RENDERER(NewFrame)();
    ImGui_ImplSDL2_NewFrame();
    ImGuiIO& io = ImGui::GetIO();
#if MINUEND_IMGUI_HAS_EVENTS
    io.AddMousePosEvent(mouse.position.x, mouse.position.y);
    for (int button = 0; button < ImGuiMouseButton_COUNT; ++button) {
        io.AddMouseButtonEvent(button, mouse.buttons[button]);
    }
#else
    io.MousePos = mouse.position;
    std::ranges::copy(mouse.buttons, io.MouseDown);
#endif
    ImGui::NewFrame();
}

void end_frame(Window& window) {
    ImGui::Render();
    call_with_renderer(MINUEND_RENDERER(RenderDrawData), ImGui::GetDrawData(), window.renderer());
}

ImTextureID picture_of(const Window& window) {
    // ImTextureID is a pointer in some versions, and an integer in others.
    return reinterpret_cast<ImTextureID>(window.texture());
}

} // namespace minuend::debug::backend
