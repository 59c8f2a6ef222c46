#pragma once

#include "frontend/window/window_event.hpp"

#include <set>
#include <vector>

union SDL_Event;

namespace minuend {

/// Turns SDL's keyboard events into hotkeys, text, and presses that each get exactly one release.
class KeyTranslator {
public:
    explicit KeyTranslator(bool hotkeys) : hotkeys_(hotkeys) {}

    void translate(const SDL_Event& event, std::vector<WindowEvent>& events);
    bool is_full_screen_key(const SDL_Event& event) const;

private:
    bool may_be_hotkey(const SDL_Event& event) const;
    void press(const SDL_Event& event, std::vector<WindowEvent>& events);

    bool hotkeys_;
    std::set<std::int32_t> held_;
};

} // namespace minuend
