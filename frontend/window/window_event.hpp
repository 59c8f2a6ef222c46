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
        save,       ///< F5
        pause,      ///< F8 or Pause
        restore,    ///< F9
        debug,      ///< F10
        screenshot, ///< F12
    };

    Kind kind = Kind::close;
    std::int32_t key = 0; ///< a USB HID usage, negated on release
    std::string text;
};

} // namespace minuend
