#pragma once

#include "frontend/window/window_event.hpp"

#include <optional>
#include <set>
#include <vector>

union SDL_Event;

namespace minuend {

/// Turns SDL's keyboard events into hotkeys, text, and presses that each get exactly one release.
/// A hotkey first releases every key that is down, its own Ctrl and Alt included.
class KeyTranslator {
public:
    /// `hotkey` is what the event means, if it is the press of one.
    void translate(const SDL_Event& event, const std::optional<WindowEvent>& hotkey,
                   std::vector<WindowEvent>& events);

private:
    void press(const SDL_Event& event, std::vector<WindowEvent>& events);
    void release_all(std::vector<WindowEvent>& events);

    std::set<std::int32_t> held_;     ///< down, as far as the guest knows
    std::set<std::int32_t> released_; ///< modifiers that a hotkey released, but that the user still holds
    std::int32_t hotkey_code_ = -1;   ///< the last hotkey's key, until it is pressed again by itself
    bool drops_text_ = false;         ///< the last press was of that key
};

} // namespace minuend
