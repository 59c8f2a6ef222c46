#include "frontend/window/key_translator.hpp"

#include <SDL_events.h>
#include <optional>

namespace minuend {

namespace {

using EventKind = WindowEvent::Kind;

std::optional<EventKind> hotkey_of(SDL_Scancode code) {
    switch (code) {
    case SDL_SCANCODE_F5: return EventKind::save;
    case SDL_SCANCODE_F8:
    case SDL_SCANCODE_PAUSE: return EventKind::pause;
    case SDL_SCANCODE_F9: return EventKind::restore;
    case SDL_SCANCODE_F10: return EventKind::debug;
    case SDL_SCANCODE_F12: return EventKind::screenshot;
    default: return std::nullopt;
    }
}

/// What a terminal would send for a key that SDL's text events leave out.
std::string control_text(const SDL_Keysym& key) {
    if ((key.mod & KMOD_CTRL) != 0 && key.sym >= SDLK_a && key.sym <= SDLK_z) {
        return {static_cast<char>(key.sym - SDLK_a + 1)};
    }
    switch (key.sym) {
    case SDLK_RETURN:
    case SDLK_KP_ENTER: return "\n";
    case SDLK_TAB: return "\t";
    case SDLK_BACKSPACE: return "\x7f";
    case SDLK_ESCAPE: return "\x1b";
    case SDLK_UP: return "\x1b[A";
    case SDLK_DOWN: return "\x1b[B";
    case SDLK_RIGHT: return "\x1b[C";
    case SDLK_LEFT: return "\x1b[D";
    default: return {};
    }
}

} // namespace

void KeyTranslator::translate(const SDL_Event& event, std::vector<WindowEvent>& events) {
    if (event.type == SDL_KEYDOWN) {
        press(event, events);
    } else if (event.type == SDL_KEYUP && held_.erase(event.key.keysym.scancode) != 0) {
        events.push_back({EventKind::key, -event.key.keysym.scancode});
    } else if (event.type == SDL_TEXTINPUT) {
        events.push_back({EventKind::text, 0, event.text.text});
    } else if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_FOCUS_LOST) {
        for (const std::int32_t key : held_) {
            events.push_back({EventKind::key, -key});
        }
        held_.clear();
    }
}

bool KeyTranslator::is_full_screen_key(const SDL_Event& event) const {
    return may_be_hotkey(event) && event.key.keysym.scancode == SDL_SCANCODE_F11;
}

bool KeyTranslator::may_be_hotkey(const SDL_Event& event) const {
    return hotkeys_ && event.type == SDL_KEYDOWN && event.key.repeat == 0 &&
           (event.key.keysym.mod & (KMOD_CTRL | KMOD_SHIFT | KMOD_ALT | KMOD_GUI)) == 0;
}

void KeyTranslator::press(const SDL_Event& event, std::vector<WindowEvent>& events) {
    // SDL's scancodes are USB HID usages.
    const SDL_Scancode code = event.key.keysym.scancode;
    if (const std::optional<EventKind> hotkey = hotkey_of(code); hotkey && may_be_hotkey(event)) {
        events.push_back({*hotkey});
        return;
    }
    if (event.key.repeat == 0 && code != SDL_SCANCODE_UNKNOWN && held_.insert(code).second) {
        events.push_back({EventKind::key, code});
    }
    if (std::string text = control_text(event.key.keysym); !text.empty()) {
        events.push_back({EventKind::text, 0, std::move(text)});
    }
}

} // namespace minuend
