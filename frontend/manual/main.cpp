#include "core/error.hpp"
#include "core/files.hpp"
#include "frontend/all_commands.hpp"
#include "frontend/manual/manual.hpp"
#include "hdl/registration.hpp"
#include "machines/builtin.hpp"

#include <cstdio>

int main(int argc, char** argv) {
    using namespace minuend;
    try {
        if (argc != 2) {
            throw Error("usage: minuend_manual FOLDER");
        }
        Registry registry = builtin_registry();
#if MINUEND_RTL
        add_rtl_engine(registry);
#endif
        const std::vector<Command> commands = all_commands();
        const std::string stem = std::string(argv[1]) + "/minuend";
        write_file(stem + ".1", manual::man_page(commands));
        write_file(stem + ".bash", manual::bash_completion(commands, registry));
        write_file(stem + ".zsh", manual::zsh_completion(commands, registry));
        write_file(stem + ".fish", manual::fish_completion(commands, registry));
        return exit_status::success;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
        return exit_status::bad_input;
    }
}
