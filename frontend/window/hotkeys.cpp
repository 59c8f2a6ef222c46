#include "frontend/window/hotkeys.hpp"

#include <SDL_keyboard.h>
#include <fmt/core.h>

namespace minuend {

namespace {

struct Hotkey {
    WindowEvent::Kind kind;
    std::string_view keys; ///< with Ctrl+Alt: a letter, or a range of digits
    int function_key;      ///< 0 if there is none
    std::string_view help;
};

// Desktops commonly keep Ctrl+Alt with D, L and T for themselves.
constexpr Hotkey hotkey_table[] = {
    {WindowEvent::Kind::help, "H", 1, "Show these keys"},
    {WindowEvent::Kind::pause, "P", 8, "Pause or continue"},
    {WindowEvent::Kind::speed, "M", 0, "Maximum or paced speed"},
    {WindowEvent::Kind::save, "S", 5, "Save a snapshot"},
    {WindowEvent::Kind::restore, "R", 9, "Restore it"},
    {WindowEvent::Kind::slot, "1-9", 0, "Choose its slot"},
    {WindowEvent::Kind::paste, "V", 0, "Paste text"},
    {WindowEvent::Kind::screenshot, "C", 12, "Capture the screen"},
    {WindowEvent::Kind::full_screen, "F", 11, "Full screen"},
    {WindowEvent::Kind::scaling, "Z", 0, "Fit or whole scaling"},
    {WindowEvent::Kind::debug, "B", 10, "Break into the debugger"},
    {WindowEvent::Kind::close, "Q", 0, "Quit"},
};

/// The Latin letter on a key, in upper case, or 0. In other scripts, the one at that place on a US keyboard.
int letter_of(const SDL_Keysym& key) {
    if (key.sym >= SDLK_a && key.sym <= SDLK_z) {
        return 'A' + key.sym - SDLK_a;
    }
    const bool is_letter_key = key.scancode >= SDL_SCANCODE_A && key.scancode <= SDL_SCANCODE_Z;
    return is_letter_key && key.sym > SDLK_DELETE ? 'A' + key.scancode - SDL_SCANCODE_A : 0;
}

} // namespace

std::optional<WindowEvent> hotkey_of(const SDL_Keysym& key, bool function_keys) {
    const int modifiers = key.mod & (KMOD_CTRL | KMOD_SHIFT | KMOD_ALT | KMOD_GUI);
    const bool is_chord = (modifiers & KMOD_CTRL) != 0 && (modifiers & ~KMOD_CTRL) == KMOD_LALT;
    const bool is_plain = function_keys && modifiers == 0;
    if (is_chord && key.scancode >= SDL_SCANCODE_1 && key.scancode <= SDL_SCANCODE_9) {
        return WindowEvent{WindowEvent::Kind::slot, key.scancode - SDL_SCANCODE_1 + 1};
    }
    if (is_plain && key.scancode == SDL_SCANCODE_PAUSE) {
        return WindowEvent{WindowEvent::Kind::pause};
    }
    for (const Hotkey& hotkey : hotkey_table) {
        if ((is_chord && letter_of(key) == hotkey.keys[0]) ||
            (is_plain && hotkey.function_key != 0 &&
             key.scancode - SDL_SCANCODE_F1 + 1 == hotkey.function_key)) {
            return WindowEvent{hotkey.kind};
        }
    }
    return std::nullopt;
}

std::string hotkey_help(bool function_keys) {
    std::string text;
    for (const Hotkey& hotkey : hotkey_table) {
        const std::string other = hotkey.function_key != 0 ? fmt::format("F{}", hotkey.function_key) : "";
        text += fmt::format("Ctrl+Alt+{:5}{}{}\n", hotkey.keys,
                            function_keys ? fmt::format("{:5}", other) : "", hotkey.help);
    }
    return text;
}

} // namespace minuend
