#include "frontend/all_commands.hpp"
#include "frontend/cli/command_line.hpp"
#include "hdl/registration.hpp"
#include "machines/builtin.hpp"

#include <csignal>

int main(int argc, char** argv) {
    // A closed pipe or a file size limit then fails the write, which is reported like any other failure.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);

    minuend::Registry registry = minuend::builtin_registry();
#if MINUEND_RTL
    minuend::add_rtl_engine(registry);
#endif
    return minuend::run_command_line(minuend::all_commands(), registry, {argv, argv + argc});
}
