#include "core/numbers.hpp"
#include "frontend/cosim/options.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/terminal/wording.hpp"
#include "hdl/cosim/random_tester.hpp"
#include "hdl/formal/bounded_check.hpp"
#include "machines/loader.hpp"

#include <fmt/core.h>

namespace minuend {

int cosim_formal(const Registry& registry, const CosimOptions& options) {
    const MachineOptions chosen = options.machine_without_program();
    ScriptedHost host;
    const std::unique_ptr<Machine> machine = hdl::build_blank_machine(
        registry, load_description(registry, chosen.machine, chosen.overrides), host);
    check_writable(options.wave);
    const hdl::Bounds bounds{options.formal.value_or(0), options.jitter.value_or(1)};
    const std::optional<hdl::Counterexample> found =
        hdl::find_counterexample(hdl::machine_for_core(*machine), options.core_request(), bounds);
    if (found) {
        note(fmt::format("refuted: in a run from reset, by clock {}, {}{}", found->clock, found->fault,
                         options.wave.empty() ? "; --wave FILE.vcd saves the run" : ""));
        if (!options.wave.empty()) {
            write_file(options.wave, found->wave);
        }
        return exit_status::check_failed;
    }
    if (!options.running.quiet) {
        note(fmt::format(
            "the core keeps to the definition of {} in every run of {} from reset, with at most {}",
            machine->description().name, counted(bounds.clocks, "clock"),
            counted(bounds.wait_states, "wait state")));
    }
    return exit_status::success;
}

} // namespace minuend
