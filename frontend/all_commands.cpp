#include "frontend/all_commands.hpp"

#include "frontend/run/run_command.hpp"

namespace minuend {

Command make_asm_command();
Command make_cc_command();
Command make_cosim_command();
Command make_debug_command();
Command make_disasm_command();
Command make_machines_command();
Command make_score_command();
Command make_soc_command();
Command make_soup_command();
Command make_test_command();

std::unique_ptr<RunExtension> make_debugger_extension();
std::unique_ptr<RunExtension> make_profile_extension();
std::unique_ptr<RunExtension> make_evochora_extension();

std::vector<Command> all_commands() {
    RunExtensions extensions;
    for (const auto make : {make_debugger_extension, make_profile_extension, make_evochora_extension}) {
        extensions.push_back(make());
    }
    std::vector<Command> commands;
    commands.push_back(make_run_command(std::move(extensions)));
    for (const auto make : {make_asm_command, make_cc_command, make_cosim_command, make_debug_command,
                            make_disasm_command, make_machines_command, make_score_command, make_soc_command,
                            make_soup_command, make_test_command}) {
        commands.push_back(make());
    }
    return commands;
}

} // namespace minuend
