#include "frontend/debugger/gui/debug_window.hpp"
#include "frontend/run/extension.hpp"
#include "frontend/terminal/interrupts.hpp"

namespace minuend {

namespace {

/// Opens the debugger when its hotkey is pressed in a run's window. No history is kept until then.
class DebuggerKey : public RunExtension {
public:
    void start(Session& session) override { session_ = &session; }

    bool debug(Window& window) override {
        debug::Driver& driver = driver_.emplace(*session_, debug::DebuggerOptions::default_history_bytes);
        return debug::run_debug_window(window, driver, true, Interrupts::any_requested) ==
               debug::WindowExit::resumed;
    }

    void end_debugging() override {
        if (driver_) {
            driver_->return_to_present();
            driver_.reset();
        }
    }

private:
    Session* session_ = nullptr;
    std::optional<debug::Driver> driver_;
};

} // namespace

std::unique_ptr<RunExtension> make_debugger_extension() {
    return std::make_unique<DebuggerKey>();
}

} // namespace minuend
