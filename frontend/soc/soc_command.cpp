#include "core/io/input_log.hpp"
#include "core/scripted_host.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/run/outputs.hpp"
#include "frontend/run/runner.hpp"
#include "frontend/terminal/wording.hpp"
#include "hdl/esi/sim/computer_builder.hpp"
#include "hdl/esi/sim/mismatch.hpp"
#include "hdl/esi/sim/testbench.hpp"
#include "machines/builder.hpp"

#include <algorithm>

namespace minuend {
namespace {

struct SocOptions {
    MachineOptions machine;
    HostOptions host;
    RunOptions running;
    OutputOptions files;
    bool checks = false;
    std::vector<std::string> replacements;
    std::string wave;

    void add_to(std::vector<Option>& options) {
        machine.add_to(options);
        options.insert(
            options.end(),
            {{"--check", "", "Check the CPU and every device against the model, clock by clock", &checks},
             {"--verilog", "FILE.v",
              "Use this in place of the computer's file of the same name; may be repeated", &replacements},
             {"--wave", "FILE.fst", "Write all the computer's signals, for GTKWave", &wave}});
        host.add_to(options);
        running.add_to(options);
        files.add_to(options);
        // These need another engine, a snapshot or a device that the computer lacks.
        constexpr std::string_view left_out[] = {"--engine",  "--trace",  "--trace-level", "--save",
                                                 "--restore", "--record", "--replay",      "--seed",
                                                 "--audio",   "--mute"};
        std::erase_if(options,
                      [&](const Option& option) { return std::ranges::count(left_out, option.names) != 0; });
    }

    std::vector<FileUse> named_files() const {
        std::vector<FileUse> own{{"--wave", wave, true}};
        for (const std::string& path : replacements) {
            own.push_back({"--verilog", path});
        }
        return files_of(machine, host, files, own);
    }
};

/// Verilator writes a wave by name, so it goes to a temporary file first.
class SocWave {
public:
    explicit SocWave(const std::string& path) : file_(path) {}

    void start(soc::Computer& computer) { computer.start_wave(work_.path("wave.fst").c_str()); }
    void save(soc::Computer& computer) {
        computer.end_wave();
        file_.write(read_file(work_.path("wave.fst"), unlimited));
        file_.commit();
    }

private:
    OutputFile file_;
    WorkFolder work_;
};

/// Unless the user or the image says which the guest reads, text always goes to the serial line, and the
/// keyboard is there once the window is.
soc::InputWiring soc_wiring(Session& session, const std::string& mode) {
    const LiveHost& live = session.live();
    const Device& monitor = *session.machine().display();
    const bool is_automatic = mode == "auto" && live.console() == GuestConsole::unknown;
    return {.serial = mode == "auto" ? live.console() != GuestConsole::screen : mode != "keys",
            .keyboard = [&, is_automatic] {
                return live.wants_keyboard() || (is_automatic && monitor.has_drawn());
            }};
}

/// Lets the last output and the last frame come out. A failure goes into the ending, as the run's own does.
void finish_soc_run(soc::Testbench& testbench, Session& session, Ending& ending) {
    try {
        if (!ending.failure) {
            testbench.finish();
            session.service(ending.stop);
        }
    } catch (const Error&) {
        ending.interrupted = true;
        ending.failure = std::current_exception();
    }
}

void note_soc_agreement(const Counters& done, const soc::Tally& tally) {
    note(fmt::format("the computer agrees with the model: {}, {}, {}, {}, {}, {} in and {} out",
                     counted(done.instructions, "instruction"), counted(done.cycles, "clock"),
                     counted(tally.interrupts, "interrupt"), counted(tally.clock_readings, "clock reading"),
                     counted(tally.key_events, "key event"), counted(tally.bytes_in, "byte"),
                     counted(tally.bytes_out, "byte")));
}

int run_soc(const Registry& registry, SocOptions options) {
    check_distinct_files(options.named_files());
    std::vector<std::string>& overrides = options.machine.overrides;
    overrides.insert(overrides.begin(), fmt::format("clock_rate={}", soc::clock_rate));
    InputLog inputs;
    Boot boot = prepare_boot(registry, options.machine);
    ScriptedHost no_host;
    const soc::Design design = soc::design_for(*build_machine(registry, boot.description, no_host));
    std::optional<soc::Checker> checker;
    if (options.checks) {
        checker.emplace(registry, boot.description, boot.program);
    }

    const Registry parts = soc::with_monitor(registry);
    // The engine is replaced by the test bench below.
    Session session(parts, std::move(boot), "cycle", options.host);
    session.use_files(inputs.added_to(options.named_files()));
    Outputs outputs(options.files, session);
    std::optional<SocWave> wave;
    if (!options.wave.empty()) {
        wave.emplace(options.wave);
    }
    const soc::ComputerMaker make_computer = soc::build_computer(
        design, {options.replacements, wave.has_value(), options.running.quiet ? nullptr : note});
    const std::unique_ptr<soc::Computer> computer(make_computer());
    Machine& machine = session.machine();
    auto engine = std::make_unique<soc::Testbench>(machine, design, *computer,
                                                   soc_wiring(session, options.host.input_mode),
                                                   checker ? &*checker : nullptr);
    soc::Testbench& testbench = *engine;
    machine.use_engine("soc", std::move(engine));
    if (wave) {
        wave->start(*computer);
    }

    Runner runner(session, options.running);
    Ending ending = runner.run([&](const Limits& limits) { return machine.run(limits); });
    Failures failures;
    if (wave) {
        failures.attempt([&] { wave->save(*computer); });
    }
    finish_soc_run(testbench, session, ending);
    failures.attempt([&] { outputs.write(ending); });
    try {
        const int status = report_ending(session, ending, options.running.quiet || checker.has_value());
        failures.check();
        if (checker && !options.running.quiet) {
            note_soc_agreement(machine.counters(), checker->tally());
        }
        runner.show_last_frame(ending);
        // Under --check a guest's own exit code is not returned, since status 1 means a mismatch.
        return checker && ending.is(Stop::halted) ? exit_status::success : status;
    } catch (const soc::Mismatch& mismatch) {
        note(mismatch.what());
        failures.check();
        return exit_status::check_failed;
    }
}

} // namespace

Command make_soc_command() {
    const auto options = std::make_shared<SocOptions>();
    Command command{"soc",
                    "Run a program on the ESI computer in Verilog; with none, the demo",
                    {"minuend soc", "minuend soc esi/hello --check",
                     "minuend soc demo --headless --max-instructions 2_000_000 --screenshot menu.png"}};
    options->add_to(command.options);
    command.run = [options](const Registry& registry) { return run_soc(registry, *options); };
    return command;
}

} // namespace minuend
