#include "frontend/window/key_translator.hpp"

#include <SDL_events.h>
#include <algorithm>
#include <utility>

namespace minuend {

namespace {

using EventKind = WindowEvent::Kind;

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

void KeyTranslator::translate(const SDL_Event& event, const std::optional<WindowEvent>& hotkey,
                              std::vector<WindowEvent>& events) {
    if (hotkey) {
        hotkey_code_ = event.key.keysym.scancode;
        drops_text_ = true;
        if (event.key.repeat == 0) {
            released_.insert(held_.lower_bound(SDL_SCANCODE_LCTRL), held_.upper_bound(SDL_SCANCODE_RGUI));
            release_all(events);
            events.push_back(*hotkey);
        }
    } else if (event.type == SDL_KEYDOWN) {
        press(event, events);
    } else if (event.type == SDL_KEYUP) {
        released_.erase(event.key.keysym.scancode);
        drops_text_ &= event.key.keysym.scancode != hotkey_code_;
        if (held_.erase(event.key.keysym.scancode) != 0) {
            events.push_back({EventKind::key, -event.key.keysym.scancode});
        }
    } else if (event.type == SDL_TEXTINPUT && !drops_text_) {
        events.push_back({EventKind::text, 0, event.text.text});
    } else if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_FOCUS_LOST) {
        release_all(events);
        released_.clear();
    }
}

void KeyTranslator::press(const SDL_Event& event, std::vector<WindowEvent>& events) {
    // SDL's scancodes are USB HID usages.
    const std::int32_t code = event.key.keysym.scancode;
    // A hotkey's letter may still repeat after Ctrl and Alt have come up.
    drops_text_ = code == hotkey_code_ && event.key.repeat != 0;
    if (drops_text_) {
        return;
    }
    if (event.key.repeat == 0 && code != SDL_SCANCODE_UNKNOWN) {
        const auto put_down = [&](std::int32_t key) {
            if (held_.insert(key).second) {
                events.push_back({EventKind::key, key});
            }
        };
        std::ranges::for_each(std::exchange(released_, {}), put_down);
        put_down(code);
        hotkey_code_ = code == hotkey_code_ ? -1 : hotkey_code_;
    }
    if (std::string text = control_text(event.key.keysym); !text.empty()) {
        events.push_back({EventKind::text, 0, std::move(text)});
    }
}

void KeyTranslator::release_all(std::vector<WindowEvent>& events) {
    for (const std::int32_t key : std::exchange(held_, {})) {
        events.push_back({EventKind::key, -key});
    }
}

} // namespace minuend
