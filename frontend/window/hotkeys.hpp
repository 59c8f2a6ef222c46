#pragma once

#include "frontend/window/window_event.hpp"

#include <optional>

struct SDL_Keysym;

namespace minuend {

// Each of Minuend's own keys is a chord: Ctrl, the left Alt, and a letter or digit. Where no guest needs the
// function keys, some hotkeys are also on one of those.

std::optional<WindowEvent> hotkey_of(const SDL_Keysym& key, bool function_keys);
/// A line for each hotkey of a run.
std::string hotkey_help(bool function_keys);

} // namespace minuend
