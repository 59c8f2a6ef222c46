#include "frontend/run/run_command.hpp"

#include "core/error.hpp"
#include "core/io/input_log.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/cosim/checked_run.hpp"
#include "frontend/cosim/core_options.hpp"
#include "frontend/run/outputs.hpp"
#include "frontend/run/runner.hpp"
#include "hdl/core_builder.hpp"
#include "machines/esi/elf_program.hpp"
#include "machines/program/firmware.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend {

namespace {

int list_firmware() {
    const std::vector<Firmware> all = builtin_firmware();
    std::size_t width = 0;
    for (const Firmware& firmware : all) {
        width = std::max(width, firmware.name.size());
    }
    fmt::print("{:{}}  MACHINE\n", "PROGRAM", width);
    for (const Firmware& firmware : all) {
        const std::optional<Firmware> example = example_for(firmware.machine);
        fmt::print("{:{}}  {}{}\n", firmware.name, width, firmware.machine,
                   example && example->path == firmware.path ? " (its example)" : "");
    }
    return exit_status::success;
}

struct RunCommand {
    MachineOptions machine;
    HostOptions host;
    RunOptions running;
    OutputOptions files;
    CoreOptions core;
    bool list = false;
    RunExtensions extensions;

    std::vector<FileUse> named_files() const {
        std::vector<FileUse> uses = files_of(machine, host, files, core.named_files());
        for (const auto& extension : extensions) {
            std::ranges::move(extension->files(), std::back_inserter(uses));
        }
        return uses;
    }

    Boot prepare(const Registry& registry) {
        core.load(registry, true);
        refuse_if(core.is_given() && !machine.engine.empty(),
                  "--core runs beside the cycle engine; leave out --engine");
        refuse_if(core.is_given() && !files.trace.empty(), "--trace runs the model alone; leave out --core");
        machine = core.applied_to(machine, host);
        for (const auto& extension : extensions) {
            extension->check(files);
            if (!machine.restore.empty() || (!host.replay.empty() && machine.program.empty())) {
                extension->check_saved_start();
            }
            if (machine.machine.empty() && machine.program.empty()) {
                machine.machine = extension->default_machine();
            }
            extension->amend(machine.overrides);
        }
        check_distinct_files(named_files());
        return prepare_boot(registry, machine, host.replay, [&](const Description& description) {
            return std::ranges::any_of(
                extensions, [&](const auto& extension) { return extension->supplies_program(description); });
        });
    }

    int run(const Registry& registry) {
        InputLog inputs;
        Boot boot = prepare(registry);
        std::optional<CheckedRun> checked;
        if (core.is_given()) {
            checked.emplace(boot, core.checks());
        }
        Session session(registry, std::move(boot), machine.engine, host);
        session.use_files(inputs.added_to(named_files()));
        Outputs outputs(files, session);
        if (checked) {
            checked->attach(session, hdl::find_core(hdl::machine_for_core(session.machine()),
                                                    core.request(running.quiet)));
        }
        for (const auto& extension : extensions) {
            extension->start(session);
        }
        // Under Linux, the picture that a program has drawn stays on the screen after it exits.
        running.hold = running.hold || esi::is_elf_with_imports(machine.program);
        Runner runner(session, running, files.save.empty() ? machine.restore : files.save, extensions);
        Ending ending = runner.run([&](const Limits& limits) { return outputs.advance(limits); });
        const bool has_mismatch = checked && !checked->conclude(ending);

        Failures failures;
        failures.attempt([&] { outputs.write(ending); });
        for (const auto& extension : extensions) {
            failures.attempt([&] { extension->finish(); });
        }
        if (has_mismatch) {
            failures.check();
            return exit_status::check_failed;
        }
        if (failures.any()) {
            failures.attempt([&] { report_ending(session, ending, true); });
            failures.check();
        }
        const int status = report_ending(session, ending, running.quiet);
        runner.show_last_frame(ending);
        return status;
    }
};

} // namespace

Command make_run_command(RunExtensions extensions) {
    const auto state = std::make_shared<RunCommand>();
    state->extensions = std::move(extensions);

    Command command{
        "run",
        "Run a program; with none, the demo",
        {"minuend run", "minuend run xusto/quine",
         "minuend run demo --headless --max-instructions 1_000_000 --report report.json --save demo.snapshot",
         "minuend run --restore demo.snapshot --record game.rec"}};
    state->machine.add_to(command.options);
    state->host.add_to(command.options);
    state->running.add_to(command.options);
    state->files.add_to(command.options);
    state->core.add_to(command.options);
    command.options.push_back({"--list", "", "List the built-in programs", &state->list});
    for (const auto& extension : state->extensions) {
        std::ranges::move(extension->options(), std::back_inserter(command.options));
    }
    command.run = [state](const Registry& registry) {
        return state->list ? list_firmware() : state->run(registry);
    };
    return command;
}

} // namespace minuend
