#include "frontend/debug_window/debug_window.hpp"
#include "frontend/run/extension.hpp"
#include "frontend/terminal/interrupts.hpp"

namespace minuend {

namespace {

/// F10. Until it is pressed there is no debugger, and so no history.
class DebuggerKey : public RunExtension {
public:
    void start(Session& session) override { session_ = &session; }

    bool debug(Window& window) override {
        const Interrupts interrupts;
        debug::Driver driver(*session_, debug::DebuggerOptions::default_history_bytes);
        const debug::WindowExit exit =
            debug::run_debug_window(window, driver, true, [&] { return interrupts.requested(); });
        driver.return_to_present();
        return exit == debug::WindowExit::resumed;
    }

private:
    Session* session_ = nullptr;
};

} // namespace

std::unique_ptr<RunExtension> make_debugger_extension() {
    return std::make_unique<DebuggerKey>();
}

} // namespace minuend
