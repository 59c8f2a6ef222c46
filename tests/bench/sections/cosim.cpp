#include "core/keys.hpp"
#include "core/numbers.hpp"
#include "hdl/core_builder.hpp"
#include "hdl/cosim/lockstep.hpp"
#include "hdl/parameters.hpp"
#include "hdl/rtl_engine.hpp"
#include "tests/bench/section.hpp"
#include "tests/bench/table.hpp"
#include "tests/bench/timing.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

#include <fmt/core.h>

namespace minuend::bench {

namespace {

constexpr Limits cosim_limits{.cycles = 100'000'000};

/// The demo, with a walk through its menu into the game, and some play.
test::Rig demo_with_key_presses() {
    test::Rig rig({.machine = "esi", .engine = "cycle"}, test::source_path("firmware/esi/demo.s"));
    std::uint64_t instruction = 3'000'000;
    for (const KeyStroke& stroke : parse_typing("{down}{down}{up}{enter}{space}{left}{right}{left}")) {
        rig.host->add_key(instruction += 700'000, stroke.code);
    }
    return rig;
}

void run_cosim(const Arguments& /*arguments*/) {
    test::Rig model = demo_with_key_presses();
    if (const auto objection = hdl::rtl_objection(*model.machine)) {
        fmt::print("No cosim figures: {}.\n", *objection);
        return;
    }
    const hdl::CoreMaker make_core = hdl::find_core(hdl::machine_for_core(*model.machine), {});
    RateTable table("The demo, for 100 million clocks, with key presses", "Clocks");
    const auto measure = [&](const char* name, const test::Rig& rig) {
        const double seconds = seconds_of([&] { rig.machine->run(cosim_limits); });
        if (rig.state() != model.state()) {
            throw Error(fmt::format("{} ends in another state than the cycle engine", name));
        }
        table.add(name, static_cast<double>(rig.machine->counters().cycles), seconds);
    };
    measure("cycle engine", model);

    const test::Rig rtl = demo_with_key_presses();
    rtl.machine->use_engine("rtl", std::make_unique<hdl::RtlEngine>(hdl::machine_for_core(*rtl.machine),
                                                                    std::unique_ptr<hdl::Core>(make_core())));
    measure("rtl engine", rtl);

    const std::unique_ptr<hdl::Core> core(make_core());
    const test::Rig both = demo_with_key_presses();
    std::uint64_t interrupts = 0;
    std::uint64_t key_events = 0;
    const auto count = [&](const hdl::ModelStep& step) {
        const subleq::Cpu::Instruction& done = step.instruction;
        interrupts += done.interrupted ? 1 : 0;
        key_events += done.form == subleq::Cpu::Instruction::Form::input && done.result != 0 ? 1 : 0;
    };
    both.machine->use_engine("cosim", std::make_unique<hdl::Lockstep>(hdl::machine_for_core(*both.machine),
                                                                      *core, hdl::CheckOptions{}, count));
    measure("lockstep", both);
    table.print();
    fmt::print("In lockstep the demo took {} interrupts and read {} key events.\n\n", with_commas(interrupts),
               with_commas(key_events));
}

} // namespace

Section cosim_section() {
    return {"cosim", "The Verilog core alone and in lockstep, on the demo", {}, run_cosim};
}

} // namespace minuend::bench
