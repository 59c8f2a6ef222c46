#include "frontend/debugger/gui/debug_window.hpp"

#include "core/error.hpp"
#include "frontend/terminal/status_line.hpp"

namespace minuend::debug {

WindowExit run_debug_window(Window& /*window*/, Driver& /*driver*/, bool may_resume,
                            const std::function<bool()>& /*should_close*/) {
    const std::string reason = "this copy of minuend was built without the debugger's window, which needs "
                               "Dear ImGui; `minuend debug` works in the terminal";
    if (!may_resume) {
        throw Error(reason);
    }
    note(reason);
    return WindowExit::resumed;
}

} // namespace minuend::debug
