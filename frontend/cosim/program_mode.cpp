#include "core/io/input_log.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/cosim/checked_run.hpp"
#include "frontend/cosim/options.hpp"
#include "frontend/run/outputs.hpp"
#include "frontend/run/runner.hpp"
#include "frontend/terminal/wording.hpp"
#include "hdl/cosim/wave_recorder.hpp"
#include "hdl/parameters.hpp"

#include <fmt/core.h>

namespace minuend {
namespace {

std::string describe_stop(const Ending& ending, const Machine& machine) {
    if (ending.name() != name_of(Stop::halted)) {
        return std::string(ending.name());
    }
    return machine.exit_code() == 0 ? "halted" : fmt::format("halted with exit code {}", machine.exit_code());
}

} // namespace

int cosim_program(const Registry& registry, const CosimOptions& options) {
    InputLog inputs;
    Boot boot =
        prepare_boot(registry, options.core.applied_to(options.machine, options.host), options.host.replay);
    CheckedRun checked(boot, options.checks());
    // The engine is replaced by the lockstep engine below, so any will do.
    Session session(registry, std::move(boot), "", options.host);
    session.use_files(inputs.added_to(options.named_files()));
    subleq::SubleqMachine& machine = hdl::machine_for_core(session.machine());
    Outputs outputs(options.files, session);
    std::optional<OutputFile> wave;
    if (!options.wave.empty()) {
        wave.emplace(options.wave);
    }
    const hdl::CoreMaker make_core = hdl::find_core(machine, options.core_request());
    std::optional<hdl::WaveRecorder> recorder;
    checked.attach(session, make_core, wave ? &recorder.emplace(make_core, options.wave_last) : nullptr);

    Runner runner(session, options.running, options.files.save);
    Ending ending = runner.run([&](const Limits& limits) { return machine.run(limits); });
    const bool has_mismatch = !checked.conclude(ending);
    Failures failures;
    if (recorder && wave) {
        failures.attempt([&] { recorder->save(*wave); });
    }
    failures.attempt([&] { outputs.write(ending); });
    failures.check();
    if (has_mismatch) {
        return exit_status::check_failed;
    }
    const int status = report_ending(session, ending, true);
    if (!options.running.quiet) {
        note(fmt::format("the core agrees with the model: {}, {} (stop: {})",
                         counted(checked.agreed_instructions(), "instruction"),
                         counted(checked.clocks(), "clock"), describe_stop(ending, machine)));
    }
    // A guest's own exit code is not returned, since status 1 means a mismatch.
    return status == ending.exit_status(machine) && ending.name() == name_of(Stop::halted)
               ? exit_status::success
               : status;
}

} // namespace minuend
