#include "frontend/all_commands.hpp"
#include "frontend/cli/command_line.hpp"
#include "frontend/debugger/core/inspector.hpp"
#include "frontend/window/live_window.hpp"
#include "frontend/window/main_thread.hpp"
#include "hdl/registration.hpp"
#include "machines/builtin.hpp"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>

namespace {

/// Opens /dev/null on any closed standard stream, so that a file opened later cannot take its descriptor.
void occupy_closed_streams() {
    for (int stream = 0; stream < 3; ++stream) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", O_RDONLY);
        }
    }
}

} // namespace

int main(int argc, char** argv) {
    occupy_closed_streams();
    // A closed pipe or a file size limit then fails the write, which is reported like any other failure.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);

    minuend::Registry registry = minuend::builtin_registry();
    if (const char* switches = std::getenv("MINUEND_JIT")) {
        minuend::set_jit_switches(registry, switches, "MINUEND_JIT");
    }
    minuend::add_rtl_engine(registry);
    minuend::debug::add_builtin_inspectors(registry);
    return minuend::run_beside_main_thread([&] {
        const int status = minuend::run_command_line(minuend::all_commands(), registry, {argv, argv + argc});
        if (minuend::LiveWindow::any_left_running()) {
            // The main thread is stuck in Xlib, whose destructor would free the locks that it uses.
            std::fflush(nullptr);
            std::_Exit(status);
        }
        return status;
    });
}
