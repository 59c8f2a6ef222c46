#pragma once

#include "frontend/debugger/core/driver.hpp"
#include "frontend/window/window.hpp"

namespace minuend::debug {

enum class WindowExit : std::uint8_t {
    closed,  ///< or `quit`, or `should_close`
    resumed, ///< F10
};

/// Shows the debugger in a window, which it enlarges if need be, until the user leaves it.
/// F10 leaves only if `may_resume`.
WindowExit run_debug_window(Window& window, Driver& driver, bool may_resume,
                            const std::function<bool()>& should_close);

} // namespace minuend::debug
