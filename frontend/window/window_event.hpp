#pragma once

#include <cstdint>
#include <string>

namespace minuend {

/// Input from a window.
struct WindowEvent {
    enum class Kind : std::uint8_t {
        key,  ///< a press or release for the guest
        text, ///< the same typing as characters, in the host's keyboard layout
        close,
        // The hotkeys; hotkeys.cpp has their keys.
        pause,
        speed,
        save,
        restore,
        slot,
        paste,
        screenshot,
        debug,
        // A Window acts on these itself, and does not return them.
        help,
        full_screen,
        scaling,
    };

    Kind kind = Kind::close;
    std::int32_t key = 0; ///< a USB HID usage, negated on release; for `slot`, the slot's number
    std::string text;     ///< UTF-8; for `paste`, the clipboard's
};

} // namespace minuend
