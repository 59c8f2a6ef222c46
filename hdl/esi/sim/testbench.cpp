#include "hdl/esi/sim/testbench.hpp"

#include "core/numbers.hpp"
#include "hdl/esi/sim/mismatch.hpp"

#include <algorithm>
#include <utility>

namespace minuend::soc {
namespace {

constexpr unsigned reset_clocks = 16;
constexpr unsigned poll_clocks = 1024;
constexpr unsigned longest_stall = 20'000;

std::span<std::uint8_t> ram_of(const Machine& machine) {
    return std::ranges::find(machine.bus().slots(), "ram", &Bus::Slot::type)->device->storage();
}

void set_time(Inputs& in, std::chrono::nanoseconds time) {
    constexpr std::uint64_t per_second = 1'000'000'000;
    in.sets_time = true;
    in.seconds = time.count() / per_second;
    in.nanoseconds = time.count() % per_second;
}

} // namespace

Testbench::Testbench(Machine& machine, Design design, Computer& computer, InputWiring wiring,
                     Checker* checker)
    : machine_(dynamic_cast<subleq::SubleqMachine&>(machine)), board_(machine.board()),
      design_(std::move(design)), computer_(computer), wiring_(std::move(wiring)), checker_(checker),
      ram_(ram_of(machine), design_.wait_states), monitor_(*machine.bus().find<Monitor>()),
      bytes_ended_(!wiring_.serial) {
    reset();
}

void Testbench::reset() {
    time_ = board_.host->now(board_.counters);
    computer_.in = {.reset = true};
    set_time(computer_.in, time_);
    for (unsigned i = 0; i < reset_clocks; ++i) {
        computer_.settle();
        computer_.edge();
    }
    computer_.in = {};
}

Stop Testbench::run(const Limits& limits) {
    follow_host_time();
    std::optional<Stop> stop;
    for (unsigned stalled = 0; stalled < longest_stall && !computer_.out.faulted; ++stalled) {
        if (between_instructions_) {
            stalled = 0;
            stop = machine_.due_stop(limits);
            if (stop) {
                break;
            }
        }
        offer_input();
        clock();
        ++board_.counters.cycles;
        const CpuBus& bus = computer_.bus;
        if (bus.strobe && TransferKind{bus.kind} == TransferKind::source) {
            read_source_ = true;
            guest_listens_ = guest_listens_ || bus.address == console_address;
        }
        between_instructions_ = computer_.out.retired;
        if (between_instructions_) {
            retire();
        }
    }
    copy_timer_count();
    return computer_.out.faulted ? explain_fault() : stop.value_or(Stop::limit);
}

void Testbench::finish() {
    computer_.in.cpu_reset = true;
    const std::uint64_t frame = monitor_.frame_in_progress() + 1;
    for (unsigned waited = 0; monitor_.frame_shown() < frame; ++waited) {
        if (waited == 2 * raster::frame_clocks) {
            throw Error("the Verilog computer's video signal has no whole frame");
        }
        clock();
    }
    if (checker_ != nullptr) {
        Picture picture;
        monitor_.draw(picture);
        try {
            checker_->check_picture(picture);
        } catch (const Mismatch& mismatch) {
            throw Mismatch(fmt::format("mismatch in the last frame, {}", mismatch.what()));
        }
    }
}

/// The simulation is slower than 40 MHz, so the computer's clock falls behind a real one. It never falls
/// behind virtual time.
void Testbench::follow_host_time() {
    if (const std::chrono::nanoseconds now = board_.host->now(board_.counters); now > time_) {
        set_time(computer_.in, now + clock_period);
    }
}

/// As on any engine, the host's input is left alone until the guest first reads the console.
void Testbench::offer_input() {
    if (!guest_listens_) {
        return;
    }
    if (clocks_ >= next_byte_poll_ && wiring_.serial && computer_.out.serial_rts) {
        offer_byte();
    }
    if (clocks_ >= next_key_poll_ && keyboard_.is_idle()) {
        offer_key();
    }
    computer_.in.hangup = bytes_ended_ && keys_ended_;
}

void Testbench::offer_byte() {
    const Input input = board_.host->read(Channel::bytes, board_.counters);
    const bool is_ready = input.status == Input::Status::ready;
    bytes_ended_ = input.status == Input::Status::ended;
    next_byte_poll_ = clocks_ + (is_ready ? serial_frame_clocks : poll_clocks);
    if (is_ready) {
        sender_.send(input.value);
        if (checker_ != nullptr) {
            checker_->host().byte_starts(input.value);
        }
    }
}

void Testbench::offer_key() {
    const Input input = wiring_.keyboard() ? board_.host->read(Channel::keys, board_.counters) : Input{};
    keys_ended_ = input.status == Input::Status::ended;
    next_key_poll_ = clocks_ + poll_clocks;
    if (input.status == Input::Status::ready && !keyboard_.type(input.value) &&
        !std::exchange(has_left_out_key_, true)) {
        board_.host->log(fmt::format(
            "minuend: warning: leaving out keys that a PS/2 keyboard lacks, starting with usage {}\n",
            input.value));
    }
}

void Testbench::clock() {
    Inputs& in = computer_.in;
    const Outputs& out = computer_.out;
    ram_.answer(out.ram, in);
    in.serial_rx = sender_.clock();
    const std::int32_t key = keyboard_.clock(out.ps2_inhibit, in);
    monitor_.clock(out.video);
    if (const std::optional<std::uint8_t> byte = receiver_.clock(out.serial_tx)) {
        board_.host->write(as_text({&*byte, 1}));
    }

    computer_.settle();
    if (checker_ == nullptr) {
        computer_.edge();
    } else {
        checked_edge(key);
    }

    ++clocks_;
    time_ = in.sets_time ? std::chrono::seconds(in.seconds) + std::chrono::nanoseconds(in.nanoseconds)
                         : time_ + clock_period;
    in.sets_time = false;
}

void Testbench::checked_edge(std::int32_t key) {
    if (key != 0) {
        checker_->host().key_ends(key);
    }
    try {
        checker_->before_edge(computer_, ram_.bytes(), time_);
        computer_.edge();
        checker_->after_edge(computer_);
    } catch (const Mismatch& mismatch) {
        throw Mismatch(fmt::format("mismatch at clock {} (instruction {}, at {:#x}), {}",
                                   with_commas(clocks_), with_commas(board_.counters.instructions + 1),
                                   machine_.cpu().registers().pc, mismatch.what()));
    }
}

void Testbench::retire() {
    subleq::Registers& registers = machine_.cpu().registers();
    registers.pc = computer_.out.next_pc;
    registers.halted = computer_.out.halted;
    // Only an exit reads no source.
    if (!std::exchange(read_source_, false)) {
        registers.exit_value = computer_.out.value;
    }
    ++board_.counters.instructions;
}

/// A report takes the count from the machine's own timer.
void Testbench::copy_timer_count() {
    const std::uint64_t behind =
        board_.scheduler.counts_before_event() + design_.timer_interval - computer_.out.timer_remaining;
    board_.scheduler.add_counts(behind % design_.timer_interval);
}

/// The computer does not report the cause of a fault, so the model runs the same instruction to find it.
Stop Testbench::explain_fault() {
    const Address pc = machine_.cpu().registers().pc;
    if (machine_.cpu().step() != Stop::fault) {
        throw Error(fmt::format(
            "the Verilog computer faults at {:#x}, and the model does not; --check shows why", pc));
    }
    return Stop::fault;
}

} // namespace minuend::soc
