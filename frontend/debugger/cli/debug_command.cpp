#include "core/error.hpp"
#include "core/io/input_log.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/debugger/cli/terminal_ui.hpp"
#include "frontend/debugger/gui/debug_window.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/window/live_window.hpp"

#include <unistd.h>

namespace minuend {

namespace {

struct DebugCommand {
    MachineOptions machine;
    HostOptions host;
    std::vector<std::string> files;
    std::vector<std::string> commands;
    bool batch = false;
    bool in_window = false;
    std::uint64_t history_mebibytes = debug::DebuggerOptions::default_history_bytes >> 20;

    bool reads_piped_commands() const { return !batch && !in_window && isatty(STDIN_FILENO) == 0; }

    std::vector<FileUse> named_files() const {
        std::vector<FileUse> uses = files_of(machine, host);
        for (const std::string& file : files) {
            uses.push_back({"--commands", file});
        }
        return uses;
    }

    void check() {
        refuse_if(batch && in_window, "--batch and --window exclude each other");
        refuse_if(history_mebibytes < 1 || history_mebibytes > (1 << 20),
                  "--history takes a number of MiB from 1 to 1,048,576");
        check_distinct_files(named_files());
        refuse_if(reads_piped_commands() && host.input == "-",
                  "stdin carries the commands; give the guest its input in a file, or use --batch");
        if (reads_piped_commands() && host.input.empty() && host.replay.empty() && machine.restore.empty()) {
            host.input = "/dev/null";
        }
    }

    void interact(debug::Driver& driver, Interrupts& interrupts) const {
        if (in_window) {
            LiveWindow live({.title = "Minuend debugger", .width = 1280, .height = 800, .hotkeys = true});
            live.run_on_window_thread([&](Window& window) {
                debug::run_debug_window(window, driver, false, Interrupts::any_requested);
            });
            return;
        }
        debug::TerminalUi terminal(driver, interrupts);
        if (batch) {
            terminal.run_queued();
            return;
        }
        driver.shell().print(reads_piped_commands() ? "" : "'help' lists the commands; Tab completes.\n");
        driver.shell().show_position();
        terminal.interact();
    }

    int run(const Registry& registry) {
        check();
        InputLog inputs;
        Session session(registry, prepare_boot(registry, machine, host.replay), machine.engine, host);
        session.use_files(inputs.added_to(named_files()));
        if (!session.boot().explanation.empty()) {
            note(session.boot().explanation);
        }
        debug::Driver driver(session, history_mebibytes << 20);
        for (auto file = files.rbegin(); file != files.rend(); ++file) {
            driver.shell().enter_file(*file);
        }
        for (const std::string& command : commands) {
            driver.shell().enter(command);
        }
        session.begin();
        Interrupts interrupts;
        std::exception_ptr failure;
        try {
            interact(driver, interrupts);
        } catch (const Error&) {
            failure = std::current_exception();
        }
        if (session.is_recording()) {
            driver.return_to_present();
            session.finish(driver.shell().debugger().last_stop());
        }
        if (interrupts.requested()) {
            return interrupts.exit_status();
        }
        if (failure) {
            std::rethrow_exception(failure);
        }
        const bool is_scripted = batch || reads_piped_commands();
        return is_scripted && driver.shell().has_failed() ? exit_status::bad_input : exit_status::success;
    }
};

} // namespace

Command make_debug_command() {
    const auto state = std::make_shared<DebugCommand>();
    Command command{"debug",
                    "Step through a program, forwards and backwards",
                    {"minuend debug sic1/multiply", "minuend debug xusto/filter --window",
                     "minuend debug esi/hello --batch -e 'until main' -e 'step 5' -e 'print R3'",
                     "minuend debug --replay game.rec"}};
    state->machine.add_to(command.options);
    state->host.add_to(command.options);
    command.options.insert(
        command.options.end(),
        {{"--window", "", "Debug in a window instead of the terminal", &state->in_window},
         {"-x,--commands", "FILE", "Start with the commands in this file; may be repeated", &state->files},
         {"-e,--execute", "COMMAND", "Then carry out this command; may be repeated", &state->commands},
         {"--batch", "", "Quit after those; the status is 2 if one was refused", &state->batch},
         {"--history", "MIB", "The most memory that the history may take (512)", &state->history_mebibytes}});
    command.run = [state](const Registry& registry) { return state->run(registry); };
    return command;
}

} // namespace minuend
