#include "hdl/esi/sim/checker.hpp"

#include "core/picture.hpp"
#include "hdl/esi/sim/mismatch.hpp"
#include "machines/builder.hpp"

#include <algorithm>

namespace minuend::soc {
namespace {

constexpr std::size_t rts_level = 8;
constexpr std::size_t key_queue_size = 16;
/// The video holds the RAM for longest while it fills its empty queue, and that takes less than this.
constexpr unsigned longest_ram_wait = 2 * raster::columns;

bool is_kind(const CpuBus& bus, TransferKind kind) {
    return bus.kind == static_cast<std::uint8_t>(kind);
}

std::string describe(const Transfer& transfer) {
    const std::string_view kind = transfer.kind <= TransferKind::write ? name_of(transfer.kind) : "unknown";
    return transfer.is_write() ? fmt::format("a write of {:#x} to {:#x}", transfer.data, transfer.address)
                               : fmt::format("a {} read of {:#x}", kind, transfer.address);
}

} // namespace

Checker::Checker(const Registry& registry, const Description& description, Program program)
    : model_(build_machine(registry, description, host_)),
      cpu_(dynamic_cast<subleq::SubleqMachine&>(*model_).cpu()), design_(design_for(*model_)),
      video_(model_->bus(), design_.screen) {
    model_->load(std::move(program));
}

void Checker::before_edge(const Computer& computer, std::span<const std::uint8_t> ram,
                          std::chrono::nanoseconds time) {
    video_.check(computer);
    const bool can_send = host_.transmitter().is_idle();
    expect_equal("console", "o_serial_tx", computer.out.serial_tx, host_.transmitter().clock());
    if (computer.in.cpu_reset) {
        return;
    }
    check_ram_port(computer);
    check_console(computer, can_send);

    const CpuBus& bus = computer.bus;
    if (waited_ == 0) {
        host_.set_time(time); // The clock is read in the first clock of a request.
    }
    retired_ = false;
    if (bus.ack) {
        check_transfer(bus, ram);
        waited_ = 0;
    } else {
        expect_equal("timer", "o_timer_irq", bus.irq, 0);
        waited_ = bus.strobe && bus.address == console_address ? 1 : waited_ + 1;
        if (waited_ > longest_ram_wait) {
            blame("bus", "the CPU has made no transfer for {} clocks", longest_ram_wait);
        }
    }
    host_.end_clock(computer.in.hangup);
}

void Checker::after_edge(const Computer& computer) {
    const Outputs& out = computer.out;
    if (computer.in.cpu_reset) {
        return;
    }
    // The timer learns word 0 from the first fetch.
    expect_equal("timer", "o_timer_armed", out.timer_armed,
                 model_->counters().cycles != 0 && cpu_.interrupts().enabled());
    expect_equal("timer", "o_timer_remaining", out.timer_remaining,
                 model_->board().scheduler.counts_before_event());
    expect_equal("CPU", "o_retire", out.retired, retired_);
    expect_equal("CPU", "o_halted", out.halted, cpu_.registers().halted);
    if (out.retired) {
        expect_equal("CPU", "o_retire_next", out.next_pc, cpu_.registers().pc);
    }
    if (out.faulted) {
        if (const subleq::Cpu::Tick tick = cpu_.tick(); tick.stop != Stop::fault) {
            blame("bus", "the CPU faults, and the model makes {}", describe(tick.transfer));
        }
    }
}

/// Wishbone requires a request to stand until it is answered.
void Checker::check_ram_port(const Computer& computer) {
    const RamRequest& now = computer.out.ram;
    const RamRequest& before = unanswered_;
    if (before.strobe && (!now.strobe || now.address != before.address || now.writes != before.writes ||
                          now.selected != before.selected || (now.writes && now.data != before.data))) {
        blame("RAM port", "the request for {:#x} changes before it is answered", before.address);
    }
    unanswered_ = computer.in.ram_ack ? RamRequest{} : now;
    if (computer.in.ram_ack && now.writes) {
        stored_.push_back(now.address);
    }
}

void Checker::check_console(const Computer& computer, bool can_send) {
    expect_equal("console", "o_serial_rts", computer.out.serial_rts, host_.bytes_waiting() < rts_level);
    expect_equal("keyboard", "o_ps2_inhibit", computer.out.ps2_inhibit,
                 host_.keys_waiting() == key_queue_size);
    const CpuBus& bus = computer.bus;
    if (bus.address != console_address || !bus.strobe || bus.refused) {
        return;
    }
    const bool can_read =
        !design_.console_blocks || host_.keys_waiting() + host_.bytes_waiting() != 0 || host_.has_hung_up();
    expect_equal("console", "o_wb_ack", bus.ack, is_kind(bus, TransferKind::write) ? can_send : can_read);
}

std::string_view Checker::attribute(const CpuBus& bus) {
    if (bus.address == clock_address && is_kind(bus, TransferKind::source)) {
        ++tally_.clock_readings;
        stored_.push_back(clock_address);
        return "clock";
    }
    if (bus.address != console_address) {
        return "RAM port";
    }
    if (is_kind(bus, TransferKind::write)) {
        ++tally_.bytes_out;
    } else if (host_.keys_waiting() != 0) {
        ++tally_.key_events;
        return "keyboard";
    } else if (host_.bytes_waiting() != 0) {
        ++tally_.bytes_in;
    }
    return "console";
}

void Checker::check_transfer(const CpuBus& bus, std::span<const std::uint8_t> ram) {
    const std::string_view part = attribute(bus);
    const bool was_interrupted = !cpu_.between_instructions() && cpu_.instruction().interrupted;
    const subleq::Cpu::Tick tick = cpu_.tick();
    const Transfer& model = tick.transfer;
    const Transfer made{bus.address, model.is_write() ? bus.written : model.data, TransferKind{bus.kind}};
    if (tick.stop) {
        blame("bus", "it answers {}, where the model's stop is '{}'", describe(made), name_of(*tick.stop));
    }
    if (made != model) {
        blame("CPU", "it makes {}, and the model {}", describe(made), describe(model));
    }
    if (!model.is_write()) {
        expect_equal(part, "the word read", bus.read, model.data);
    } else if (model.address != console_address) {
        stored_.push_back(model.address);
    }
    check_stores(part, ram);
    const bool interrupts = cpu_.instruction().interrupted && !was_interrupted;
    expect_equal("timer", "o_timer_irq", bus.irq, interrupts);
    tally_.interrupts += interrupts ? 1 : 0;
    retired_ = tick.retired;
}

void Checker::check_stores(std::string_view part, std::span<const std::uint8_t> ram) {
    for (const Address stored : stored_) {
        const Address line = stored - stored % sizeof(RamLine);
        for (Address at = line; at < line + sizeof(RamLine); at += 4) {
            const Word word = load_cell<std::uint32_t>(&ram[at]);
            if (const Word model = model_->bus().peek(at).value_or(0); word != model) {
                expect_equal(part, fmt::format("the word at {:#x}", at), word, model);
            }
        }
    }
    stored_.clear();
}

void Checker::check_picture(const Picture& picture) const {
    Picture model;
    model_->display()->draw(model);
    const auto [got, wanted] = std::ranges::mismatch(picture.pixels, model.pixels);
    if (got != picture.pixels.end()) {
        const std::size_t at = got - picture.pixels.begin();
        expect_equal("video", fmt::format("pixel ({}, {})", at % model.width, at / model.width), *got,
                     *wanted);
    }
}

} // namespace minuend::soc
