#include "core/io/input_log.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/cosim/modes.hpp"
#include "frontend/run/outputs.hpp"
#include "frontend/run/runner.hpp"
#include "frontend/terminal/wording.hpp"
#include "hdl/cosim/lockstep.hpp"
#include "hdl/cosim/wave_recorder.hpp"
#include "hdl/parameters.hpp"

#include <fmt/core.h>

namespace minuend {
namespace {

/// The core under test, with its wave if one is wanted.
class WatchedCore {
public:
    WatchedCore(const subleq::SubleqMachine& machine, const CosimOptions& options) {
        if (!options.wave.empty()) {
            wave_.emplace(options.wave);
        }
        const hdl::CoreMaker make_core = hdl::find_core(machine, options.core_request());
        if (wave_) {
            recorder_.emplace(make_core, options.wave_last);
        } else {
            plain_.reset(make_core());
        }
    }

    hdl::Core& core() { return recorder_ ? *recorder_ : *plain_; }

    void save_wave() {
        if (recorder_ && wave_) {
            recorder_->save(*wave_);
        }
    }

private:
    std::optional<OutputFile> wave_;
    std::optional<hdl::WaveRecorder> recorder_;
    std::unique_ptr<hdl::Core> plain_;
};

/// Prints the failure if it is a mismatch.
bool report_mismatch(const Ending& ending) {
    try {
        if (ending.failure) {
            std::rethrow_exception(ending.failure);
        }
    } catch (const hdl::Mismatch& mismatch) {
        note(mismatch.what());
        return true;
    } catch (const Error&) {
        // It is thrown again once the outputs are safe.
    }
    return false;
}

std::string how_it_ended(const Ending& ending, const Machine& machine) {
    if (ending.name() != name_of(Stop::halted)) {
        return std::string(ending.name());
    }
    return machine.exit_code() == 0 ? "halted" : fmt::format("halted with exit code {}", machine.exit_code());
}

} // namespace

int cosim_program(const Registry& registry, const CosimOptions& options) {
    InputLog inputs;
    // The machine's own engine is never run, so any will do.
    Session session(registry, prepare_boot(registry, options.machine, options.host.replay), "", options.host);
    session.use_files(inputs.added_to(options.named_files()));
    subleq::SubleqMachine& machine = hdl::machine_for_core(session.machine());
    Outputs outputs(options.files, session);
    WatchedCore watched(machine, options);

    auto engine = std::make_unique<hdl::Lockstep>(machine, watched.core(), options.checks());
    const hdl::Lockstep& lockstep = *engine;
    machine.use_engine("cosim", std::move(engine));
    const Counters start = machine.counters();

    Runner runner(session, options.running, options.files.save);
    const Ending ending = runner.run([&](const Limits& limits) { return machine.run(limits); });
    const bool has_parted = report_mismatch(ending);
    Failures failures;
    failures.attempt([&] { watched.save_wave(); });
    failures.attempt([&] { outputs.write(ending); });
    failures.check();
    if (has_parted) {
        return exit_status::check_failed;
    }
    const int status = conclude(session, ending, true);
    if (!options.running.quiet) {
        note(fmt::format("the core agrees with the model: {}, {} (stop: {})",
                         counted(machine.counters().instructions - start.instructions, "instruction"),
                         counted(lockstep.clocks() - start.cycles, "clock"), how_it_ended(ending, machine)));
    }
    // A guest's exit code of 1 must not pass for a mismatch.
    return status == ending.exit_status(machine) && ending.name() == name_of(Stop::halted)
               ? exit_status::success
               : status;
}

} // namespace minuend
