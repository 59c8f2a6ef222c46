#include "frontend/debugger/gui/gui.hpp"

#include "frontend/debugger/gui/panel_context.hpp"

#include <SDL.h>
#include <algorithm>

namespace minuend::debug {

namespace {

constexpr SDL_Rect preferred_size{0, 0, 1280, 800};

/// Opaque and without rounding or anti-aliasing, which a software renderer draws fastest.
void set_style() {
    ImGuiStyle& style = ImGui::GetStyle();
    style.AntiAliasedLines = style.AntiAliasedFill = false;
    style.ScrollbarRounding = style.TabRounding = 0;
    style.ItemSpacing = {8, 3};
    style.FramePadding = {6, 4};
    style.WindowPadding = {8, 6};
    style.Colors[ImGuiCol_Text] = ImColor(colour::text);
    style.Colors[ImGuiCol_WindowBg] = style.Colors[ImGuiCol_PopupBg] = ImColor(20, 22, 28);
    style.Colors[ImGuiCol_FrameBg] = ImColor(34, 42, 58);
    style.Colors[ImGuiCol_Button] = ImColor(46, 66, 104);
    style.Colors[ImGuiCol_Border] = ImColor(48, 52, 64);
}

/// False for modifiers, and for keys whose character arrives as a text event.
bool is_editing_key(const SDL_Event& event) {
    const SDL_Keysym& key = event.key.keysym;
    return event.type == SDL_KEYDOWN && key.scancode < SDL_SCANCODE_LCTRL &&
           (key.sym < ' ' || key.sym > '~' || (key.mod & KMOD_CTRL) != 0);
}

} // namespace

Gui::Gui(Window& window) : window_(window) {
    backend::start(window);
    set_style();
    SDL_GetWindowSize(window.handle(), &old_width_, &old_height_);
    SDL_Rect desktop = preferred_size;
    SDL_GetDisplayUsableBounds(std::max(0, SDL_GetWindowDisplayIndex(window.handle())), &desktop);
    resize(std::max(old_width_, std::min(preferred_size.w, desktop.w)),
           std::max(old_height_, std::min(preferred_size.h, desktop.h)));
}

Gui::~Gui() {
    resize(old_width_, old_height_);
    backend::stop();
}

void Gui::resize(int width, int height) const {
    int present_width = 0;
    int present_height = 0;
    SDL_GetWindowSize(window_.handle(), &present_width, &present_height);
    if (width != present_width || height != present_height) {
        SDL_SetWindowSize(window_.handle(), width, height);
        SDL_SetWindowPosition(window_.handle(), SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED);
    }
}

Gui::Kind Gui::kind_of(const SDL_Event& event) {
    if (event.type == SDL_MOUSEMOTION) {
        return Kind::motion;
    }
    return is_from_keyboard(event) && !is_editing_key(event) ? Kind::text : Kind::other;
}

bool Gui::is_ready_for(const SDL_Event& event) const {
    return frames_needed_ == 0 || (last_kind_ != Kind::other && last_kind_ == kind_of(event));
}

void Gui::send(const SDL_Event& event) {
    if (is_editing_key(event)) {
        backend::set_key(event, true);
        held_key_ = event;
    } else if (event.type == SDL_TEXTINPUT || event.type == SDL_MOUSEWHEEL) {
        backend::send(event);
    } else if (event.type == SDL_MOUSEMOTION) {
        mouse_.position = {static_cast<float>(event.motion.x), static_cast<float>(event.motion.y)};
    } else if (event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP) {
        const int button = event.button.button == SDL_BUTTON_LEFT    ? ImGuiMouseButton_Left
                           : event.button.button == SDL_BUTTON_RIGHT ? ImGuiMouseButton_Right
                                                                     : ImGuiMouseButton_Middle;
        mouse_.buttons[button] = event.type == SDL_MOUSEBUTTONDOWN;
    } else if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_LEAVE &&
               !ImGui::IsAnyMouseDown()) {
        mouse_.position = {-FLT_MAX, -FLT_MAX};
    } else {
        return;
    }
    last_kind_ = kind_of(event);
    // The second frame releases a key, or positions a popup.
    frames_needed_ = last_kind_ == Kind::other ? 2 : 1;
}

void Gui::draw(const std::function<void()>& content) {
    backend::begin_frame(mouse_);
    content();
    backend::end_frame(window_);
    if (held_key_) {
        backend::set_key(*held_key_, false);
        held_key_.reset();
    }
    frames_needed_ = std::max(0, frames_needed_ - 1);
}

} // namespace minuend::debug
