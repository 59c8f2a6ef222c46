#include "frontend/all_commands.hpp"
#include "frontend/cli/command_line.hpp"
#include "hdl/registration.hpp"
#include "machines/builtin.hpp"

#include <csignal>
#include <cstdlib>
#include <fcntl.h>

namespace {

/// Otherwise a file that is opened later would take a closed stream's number, and its traffic.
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
    return minuend::run_command_line(minuend::all_commands(), registry, {argv, argv + argc});
}
