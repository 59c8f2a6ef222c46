#include "machines/xusto/cpu.hpp"

#include "devices/clock.hpp"
#include "machines/device_checks.hpp"
#include "machines/xusto/describe.hpp"

#include <fmt/core.h>

namespace minuend::xusto {

namespace {

template <typename Kind>
Kind& required_device(const Board& board, std::string_view type) {
    Kind* device = board.bus.find<Kind>();
    if (device == nullptr) {
        board.description.cpu.settings.fail("type",
                                            fmt::format("a xusto CPU needs a device of type {}", type));
    }
    return *device;
}

/// `n` reads the first clock outside the program space. Any others must lie over cells.
Address clock_address(const Board& board, Address space_at) {
    for (const Bus::Slot& slot : board.bus.slots()) {
        if (dynamic_cast<Clock*>(slot.device.get()) != nullptr &&
            slot.at - space_at >= ProgramSpace::cell_count) {
            return slot.at;
        }
    }
    board.description.cpu.settings.fail("type",
                                        "a xusto CPU needs a device of type clock outside the program space");
}

} // namespace

Cpu::Cpu(Board& board)
    : board_(board), space_(required_device<ProgramSpace>(board, "program_space")),
      console_(required_device<LineConsole>(board, "line_console")), space_at_(board.bus.slot_of(space_)->at),
      console_at_(board.bus.slot_of(console_)->at), clock_at_(clock_address(board, space_at_)),
      stack_(board.description.cpu.settings.count("stack_limit")) {
    check_devices(board, "a Xusto step",
                  {{space_at_, space_.words()}, {console_at_, console_.words()}, {clock_at_, 1}},
                  "a Xusto program addresses only one program_space, one line_console and one clock");
}

void Cpu::load(const InitialState& initial) {
    space_.set_grid_size(initial.width, initial.height);
    for (std::size_t y = 0; y < initial.rows.size(); ++y) {
        for (std::size_t x = 0; x < initial.rows[y].size(); ++x) {
            space_.cells()[ProgramSpace::index_of(x, y)] = sign_extend(initial.rows[y][x], 8);
        }
    }
    const Settings& settings = board_.description.cpu.settings;
    registers_ = initial.registers;
    registers_.other_flags |= settings.boolean("debug") ? flag::debug : 0;
    registers_.other_flags |= settings.boolean("verbose") ? flag::verbose : 0;

    if (!initial.warnings.empty()) {
        log(initial.warnings);
    }
    if (registers_.has(flag::debug | flag::verbose)) {
        log(describe_start(registers_, space_));
    }
    if (!registers_.has(flag::execute)) {
        log_halt();
        fault_ = registers_.has(flag::exception) ? Fault::exception_in_header : Fault::none;
    }
}

void Cpu::serialize(Archive& archive) {
    for (const ByteRegister& component : registers_.bytes()) {
        archive(component.byte);
    }
    std::uint8_t flags = registers_.flags();
    archive(flags, fault_, next_logged_depth_, stack_);
    archive.raw(warned_);
    registers_.set_flags(flags);
    archive.require(fault_ <= Fault::exception_in_header, "the kind of fault");
}

std::optional<Stop> Cpu::pending_stop(const Limits& limits) const {
    if (fault_ != Fault::none) {
        return Stop::fault;
    }
    if (!registers_.has(flag::execute)) {
        return Stop::halted;
    }
    return limits.reached_by(board_.counters) ? std::optional(Stop::limit) : std::nullopt;
}

Cpu::Step Cpu::step(std::vector<Transfer>* transfers) {
    step_ = {};
    transfers_ = transfers;
    const std::size_t depth = stack_.depth();
    Value instruction = transfer(TransferKind::fetch, address_of(registers_.ip.position));
    if (registers_.ip.pushing && instruction != '"') {
        push(instruction);
    } else {
        while (instruction == 'E') {
            instruction = stack_.pop();
        }
        execute(instruction);
    }
    if (fault_ != Fault::none || step_.stop == Stop::waiting) {
        stack_.set_depth(depth);
    } else {
        finish_step();
    }
    return step_;
}

void Cpu::finish_step() {
    registers_.ip.advance(space_);
    ++board_.counters.instructions;
    ++board_.counters.cycles;
    if (registers_.has(flag::debug) && stack_.depth() >= next_logged_depth_) {
        log(fmt::format("xusto: debug: the stack has grown to {} cells\n", stack_.depth()));
        next_logged_depth_ = std::bit_ceil(stack_.depth() + 1);
    }
    if (registers_.has(flag::exception)) {
        fault_ = Fault::exception_in_header;
    } else if (!registers_.has(flag::execute)) {
        log_halt();
    }
}

void Cpu::log_halt() const {
    if (registers_.has(flag::exception) || !registers_.has(flag::debug | flag::verbose)) {
        return;
    }
    log(fmt::format("xusto: halted after {} steps\n", board_.counters.instructions));
    if (registers_.has(flag::debug)) {
        describe_stack(stack_, [&](std::string_view text) { log(text); });
    }
}

void Cpu::raise(Fault fault) {
    fault_ = fault;
    registers_.other_flags |= flag::exception;
}

Value Cpu::transfer(TransferKind kind, Address address, Value data) {
    Transfer transfer{address, static_cast<Word>(data), kind};
    board_.bus.perform(transfer);
    if (transfers_ != nullptr) {
        transfers_->push_back(transfer);
    }
    return static_cast<Value>(transfer.data);
}

} // namespace minuend::xusto
