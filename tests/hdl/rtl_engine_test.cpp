#include "hdl/builtin_cores.hpp"
#include "hdl/core_builder.hpp"
#include "hdl/cosim/generator.hpp"
#include "hdl/cosim/lockstep.hpp"
#include "hdl/parameters.hpp"
#include "hdl/registration.hpp"
#include "machines/builder.hpp"
#include "machines/snapshot.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

#include "Vsic1_system.h"
#include "Vsic1_system___024root.h"

#include <catch2/catch.hpp>
#include <fmt/core.h>
#include <sstream>

namespace minuend::test {
namespace {

void use_rtl(Machine& machine) {
    Registry with_rtl;
    add_rtl_engine(with_rtl);
    choose_engine(with_rtl, machine, "rtl");
}

subleq::SubleqMachine& subleq_of(const Rig& rig) {
    return hdl::machine_for_core(*rig.machine);
}

Rig blank_rig(const RigOptions& options) {
    return {options, Program{.image = Bytes(8)}};
}

Rig test_case_rig(RigOptions options, const hdl::TestCase& test_case, const BusShape& shape) {
    options.engine = "cycle";
    options.input = test_case.input;
    options.overrides.insert(options.overrides.end(), test_case.overrides.begin(), test_case.overrides.end());
    return {options, test_case.program(shape)};
}

void require_same(const Rig& model, const Rig& rtl) {
    REQUIRE(rtl.machine->counters() == model.machine->counters());
    REQUIRE(rtl.host->output() == model.host->output());
    REQUIRE((rtl.state() == model.state()));
}

/// Clocks the FPGA system until it halts, wants more input, or has given `outputs` numbers. Its streams
/// stall on every third clock.
std::string run_fpga_system(const hdl::TestCase& test_case, std::size_t outputs, bool& halted) {
    VerilatedContext context;
    context.threads(1);
    Vsic1_system system(&context);
    for (std::size_t i = 0; i < test_case.words.size(); ++i) {
        system.rootp->sic1_system__DOT__memory[i] = test_case.words[i];
    }
    std::istringstream input(test_case.input);
    int next_input = 0;
    input >> next_input;
    std::string output;
    for (unsigned clock = 0; clock < 12 * test_case.max_instructions; ++clock) {
        system.i_rst = clock == 0;
        system.i_in_data = next_input;
        system.i_in_valid = input && clock % 3 != 0;
        system.i_out_ready = outputs != 0 && clock % 3 != 1;
        system.i_clk = 0;
        system.eval();
        if (system.i_in_valid && system.o_in_ready) {
            input >> next_input;
        }
        if (system.o_out_valid && system.i_out_ready) {
            output += fmt::format("{}\n", sign_extend(system.o_out_data, 8));
            --outputs;
        }
        system.i_clk = 1;
        system.eval();
    }
    halted = system.o_halted;
    return output;
}

} // namespace

TEST_CASE("the Verilog core runs, alone and in lockstep, with a device that keeps time, writes memory and "
          "signals the CPU") {
    const RigOptions options{source_path("examples/device/dma.yaml"),
                             {GENERATE("devices.dma.irq=interrupt", "devices.dma.irq=halt")},
                             "cycle",
                             "",
                             0,
                             &extended_registry()};
    Rig model(options, source_path("examples/device/copy.s"));
    Rig rtl(options, source_path("examples/device/copy.s"));
    const std::unique_ptr<hdl::Core> core(hdl::find_core(subleq_of(rtl), {})());
    use_rtl(*rtl.machine);
    if (const int mode = GENERATE(0, 1, 2); mode != 0) {
        const hdl::CheckOptions check{mode == 1 ? hdl::Comparison::clocks : hdl::Comparison::instructions};
        rtl.machine->use_engine("cosim", std::make_unique<hdl::Lockstep>(subleq_of(rtl), *core, check));
    }
    REQUIRE(model.run(100'000) == Stop::halted);
    REQUIRE(rtl.run(100'000) == Stop::halted);
    require_same(model, rtl);
}

TEST_CASE("each shipped SUBLEQ computer has a built-in core, wherever its devices are") {
    const RigOptions options = GENERATE(values<RigOptions>({
        {"sic1"},
        {"sic1-game"},
        {"subleq16"},
        {"esi-napkin"},
        {"esi",
         {"devices.timer.at=0x40", "devices.timer.period=5", "devices.ram.size=1MiB",
          "devices.ram.wait_states=3"}},
    }));
    const std::string wanted = hdl::join_parameters(hdl::core_parameters(subleq_of(blank_rig(options))));
    CAPTURE(wanted);
    CHECK(std::ranges::count(hdl::builtin_cores(), wanted, &hdl::BuiltinCore::parameters) == 1);
}

TEST_CASE("the rtl engine says what it cannot run") {
    const Rig rig = blank_rig({"subleq16", {"cpu.late_branch=true"}});
    CHECK_THROWS_WITH(use_rtl(*rig.machine), Catch::Contains("does not implement cpu.late_branch"));
}

TEST_CASE("the rtl engine ends in the cycle engine's state, wherever either hands over to the other") {
    const RigOptions options = GENERATE(values<RigOptions>({
        {"sic1"},
        {"sic1-game", {"devices.input.at=254", "devices.output.at=253"}},
        {"subleq16", {"cpu.count_accesses=true", "devices.ram.size=300"}},
        {"esi-napkin", {"devices.ram.size=4KiB"}},
        {"esi", {"devices.ram.size=4KiB", "devices.timer.at=0x200"}},
        {"esi", {"devices.ram.size=4KiB"}},
    }));
    const Rig blank = blank_rig(options);
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        CAPTURE(options.machine, options.overrides, seed);
        const hdl::TestCase test_case = hdl::generate_test_case(subleq_of(blank), seed);
        Rig model = test_case_rig(options, test_case, blank.machine->bus().shape());
        Rig rtl = test_case_rig(options, test_case, blank.machine->bus().shape());

        // The core takes over in the middle of an instruction, as it would from a debugger.
        for (std::uint64_t tick = 0; tick < seed % 9; ++tick) {
            subleq_of(model).cpu().tick();
            subleq_of(rtl).cpu().tick();
        }
        use_rtl(*rtl.machine);
        for (const Limits limits : {Limits{.cycles = 20 + 7 * seed}, Limits{.instructions = 100}}) {
            const Stop stop = model.machine->run(limits);
            REQUIRE(rtl.machine->run(limits) == stop);
            require_same(model, rtl);
            if (stop == Stop::fault) {
                REQUIRE(rtl.machine->fault() == model.machine->fault());
            }
            load_state(*rtl.machine, model.state());
        }
    }
}

TEST_CASE("a fault on the rtl engine takes no input and leaves the clock alone") {
    constexpr Word unmapped = 0x7000'0000;
    const Word source = GENERATE(Word{0xFFFF'FFFC}, Word{0x100});
    Rig rig({"esi", {}, "cycle", "x"},
            hdl::TestCase{.words = {source, unmapped, 12}}.program({.word_bits = 32}));
    use_rtl(*rig.machine);
    const Bytes before = rig.state();
    CHECK(rig.run() == Stop::fault);
    CHECK((rig.state() == before));
    CHECK(rig.host->read(Channel::bytes, {}).value == 'x');
}

TEST_CASE("a SIC-1 whose target is a spent input port stops before the instruction") {
    Rig rig({"sic1", {}, "cycle", "5"}, Program{.image = {253, 6, 3, 253, 6, 0, 5}});
    use_rtl(*rig.machine);
    CHECK(rig.run() == Stop::input);
    CHECK(rig.machine->counters() == Counters{1, 6});
    CHECK(subleq_of(rig).cpu().accesses().count() == 5);
}

TEST_CASE("the FPGA system gives the model's output") {
    const Rig blank = blank_rig({"sic1"});
    std::size_t all_outputs = 0;
    for (std::uint64_t seed = 0; seed < 120; ++seed) {
        CAPTURE(seed);
        const hdl::TestCase test_case = hdl::generate_test_case(subleq_of(blank), seed);
        Rig model = test_case_rig({"sic1"}, test_case, blank.machine->bus().shape());
        const Stop stop = model.run(test_case.max_instructions);
        const std::size_t outputs = std::ranges::count(model.host->output(), '\n');
        bool halted = false;
        REQUIRE(run_fpga_system(test_case, outputs, halted) == model.host->output());
        REQUIRE((stop == Stop::limit || halted == (stop == Stop::halted)));
        all_outputs += outputs;
    }
    CHECK(all_outputs > 100);
}

} // namespace minuend::test
