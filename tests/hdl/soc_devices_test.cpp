#include "tests/hdl/soc_rig.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend::test {
namespace {

/// Lets a test spoil the input lines on their way to the computer.
class NoisyCable : public soc::Computer {
public:
    /// Is given the inputs and how often their PS/2 clock has fallen.
    using Noise = std::function<void(soc::Inputs&, unsigned falls)>;

    NoisyCable(soc::Computer* computer, Noise noise) : computer_(computer), noise_(std::move(noise)) {}

    void settle() override {
        falls_ += ps2_clock_ && !in.ps2_clock ? 1 : 0;
        ps2_clock_ = in.ps2_clock;
        computer_->in = in;
        noise_(computer_->in, falls_);
        computer_->settle();
        bus = computer_->bus;
    }
    void edge() override {
        computer_->edge();
        out = computer_->out;
    }
    void start_wave(const char* path) override { computer_->start_wave(path); }
    void end_wave() override { computer_->end_wave(); }

private:
    std::unique_ptr<soc::Computer> computer_;
    Noise noise_;
    bool ps2_clock_ = true;
    unsigned falls_ = 0;
};

Json report_of_soc_machine(const Machine& machine) {
    Json report;
    machine.report(report);
    return report;
}

} // namespace

TEST_CASE("the Verilog computer's keyboard gives each of a PS/2 keyboard's keys", "[slow]") {
    std::vector<std::int32_t> events;
    for (std::int32_t usage = 4; usage <= 231; usage = usage == 101 ? 224 : usage + 1) {
        if (usage != 50) { // PS/2 has one code for this and the backslash.
            events.insert(events.end(), {usage, -usage});
        }
    }
    REQUIRE(events.size() == 2 * 105);
    const SocSetup setup;
    SocRig rig(setup, setup.build()(), setup.assemble(soc_echo_guest(events.size())), {.keys = events});
    CHECK(rig.output() == low_bytes_of(events));
    CHECK(rig.checker->tally().key_events == events.size());
}

TEST_CASE("the Verilog computer's keyboard drops auto-repeat, and keys that PS/2 lacks", "[slow]") {
    const SocSetup setup;
    SocRig rig(setup, setup.build()(), setup.assemble(soc_echo_guest(6)),
               {.keys = {4, 4, 5, -4, 5, 128, -128, -5, 5, -5}});
    CHECK(rig.output() == low_bytes_of({4, 5, -4, -5, 5, -5}));
    CHECK(rig.host.logged() ==
          "minuend: warning: leaving out keys that a PS/2 keyboard lacks, starting with usage 128\n");
}

TEST_CASE("the Verilog computer drops damaged frames, and ignores glitches", "[slow]") {
    const SocSetup setup;
    const soc::ComputerMaker make = setup.build();
    const Program echo = setup.assemble(soc_echo_guest(1));
    const auto first_input = [&](const NoisyCable::Noise& noise, const SocInput& input) {
        SocRig rig(setup, new NoisyCable(make(), noise), echo, input, SocRig::Check::no);
        rig.host.add_key(30'000, 6);
        return rig.output();
    };
    const SocInput key{.keys = {4}};
    unsigned clock = 0;

    for (const unsigned spoilt_bit : {3, 10, 11}) { // data, parity, stop
        CAPTURE(spoilt_bit);
        CHECK(first_input([&](soc::Inputs& in, unsigned falls) { in.ps2_data ^= falls == spoilt_bit; },
                          key) == "\6");
    }
    const auto lost_pulse = [](soc::Inputs& in, unsigned falls) { in.ps2_clock |= falls == 5; };
    CHECK(first_input(lost_pulse, key) == "\6");
    const auto glitches = [&](soc::Inputs& in, unsigned /*falls*/) {
        ++clock;
        in.ps2_clock ^= clock % 100 < 3;
        in.serial_rx &= clock % 300 >= 3;
    };
    CHECK(first_input(glitches, key) == "\4");

    clock = 0;
    const auto no_stop_bit = [&](soc::Inputs& in, unsigned /*falls*/) {
        clock += clock != 0 || !in.serial_rx ? 1 : 0;
        in.serial_rx &= clock <= 9 * soc::serial_bit_clocks || clock > soc::serial_frame_clocks;
    };
    CHECK(first_input(no_stop_bit, {.bytes = "x"}) == "\6");
}

TEST_CASE("with a console that waits, the Verilog computer ends as a separate run of the model does",
          "[slow]") {
    const Program program = napkin_soc.assemble(R"(
.include "lib/ticker.s"
main:   call    start_ticker
        li      R3, __screen_at + 800 * 512 * 4 - 4
1:      getc    R4
        bltz    R4, 2f
        putc    R4
        add     R5, R4
        muli    R5, 3
        mov     R3|I, R5
        addi    R3, -1604
        jmp     1b
2:      putc    ticks
        halt
)");
    std::string input;
    for (int byte = 0; byte < 512; ++byte) {
        input += static_cast<char>(byte);
    }
    Rig model({napkin_soc.machine, napkin_soc.overrides, "cycle", input}, program);
    REQUIRE(model.run() == Stop::halted);
    Picture drawn;
    model.machine->display()->draw(drawn);

    const soc::ComputerMaker make = napkin_soc.build();
    for (const int wait_states : {0, 1, 4}) {
        CAPTURE(wait_states);
        SocRig rig(napkin_soc.with(fmt::format("devices.ram.wait_states={}", wait_states)), make(), program,
                   {input});
        CHECK(rig.output() == model.host->output());
        CHECK(rig.machine->counters().instructions == model.machine->counters().instructions);
        CHECK(report_of_soc_machine(*rig.machine) == report_of_soc_machine(*model.machine));
        CHECK(rig.checker->tally().interrupts > 50);
        Picture scanned;
        rig.machine->display()->draw(scanned);
        CHECK((scanned == drawn));
    }
}

TEST_CASE("the Verilog computer faults and exits as the model does", "[slow]") {
    const SocSetup setup;
    const soc::ComputerMaker make = setup.build();
    const std::pair<const char*, Stop> endings[] = {
        {"subleq 0x60000000, R3", Stop::fault},
        {"subleq R3, 0x60000000", Stop::fault},
        {"subleq 0x100, 0x60000000", Stop::fault},
        {"subleq -4, -8", Stop::fault},
        {"subleq -4, -4", Stop::fault},
        {"subleq -7, R3", Stop::fault},
        {"subleq 0x1002, R3", Stop::fault},
        {"subleq Z, Z, -4", Stop::fault},
        {"subleq ONE, 0x5FFFFFFC, 0", Stop::halted},
        {"subleq -4, =42, -4", Stop::halted},
    };
    for (const auto& [instruction, stop] : endings) {
        CAPTURE(instruction);
        const Program program = setup.assemble(fmt::format("main: {}\n", instruction));
        Rig model({.engine = "cycle"}, program);
        REQUIRE(model.run() == stop);
        SocRig rig(setup, make(), program);
        REQUIRE(rig.run() == stop);
        CHECK(rig.machine->counters().instructions == model.machine->counters().instructions);
        CHECK(rig.machine->exit_code() == model.machine->exit_code());
        CHECK(rig.machine->bus().peek(0x100) == 0);
        if (stop == Stop::fault) {
            CHECK(rig.machine->fault() == model.machine->fault());
        }
    }
}

} // namespace minuend::test
