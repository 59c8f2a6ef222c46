#include "core/split_mix.hpp"
#include "machines/xusto/cpu.hpp"
#include "machines/xusto/describe.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::xusto {

namespace {

constexpr std::string_view all_instructions =
    "0123456789abcdef+-*/%&|rLR~!G=<^>vxyB_TKQSPD Hnlis[]{}'WmgE`#@\"?";

} // namespace

void Cpu::execute(Value instruction) {
    InstructionPointer& ip = registers_.ip;
    switch (instruction) {
    case '~': push(~stack_.pop()); break;
    case '!': push(stack_.pop() == 0 ? 1 : 0); break;

    case 'Q': ip.steer(toss_coin() ? '_' : ' '); break;
    case '#': registers_.portal = ip.position; break;
    case '@': ip.position = registers_.portal; break;

    case 'S': swap(); break;
    case 'P': stack_.pop(); break;
    case 'D': push(stack_.top()); break;
    case 'g': get_cell(); break;
    case 'm': put_cell(); break;

    case 'i': read_input(LineConsole::number); break;
    case 's': read_input(LineConsole::character); break;
    case '[': print(LineConsole::number, stack_.pop()); break;
    case ']': print(LineConsole::character, stack_.pop()); break;
    case '{': print(LineConsole::number, stack_.top()); break;
    case '}': print(LineConsole::character, stack_.top()); break;
    case '\'': print_string(); break;
    case 'W':
        for (const char character : std::string_view("\nOuch!\a\n")) {
            print(LineConsole::character, character);
        }
        break;

    case 'H': registers_.other_flags ^= flag::execute; break;
    case '?': toggle_debug(); break;
    case 'n': push_moon_phase(); break;
    case 'l': sleep(); break;
    default:
        if (ip.steer(instruction) || ip.steer(instruction, [&] { return stack_.pop(); })) {
            break;
        }
        if (digit_value(instruction) >= 0) {
            push(digit_value(instruction));
        } else if (is_one_of(instruction, binary_operators)) {
            calculate(instruction);
        } else {
            warn_unknown(instruction);
        }
    }
}

void Cpu::push(Value value) {
    if (stack_.is_full()) {
        raise(Fault::stack_full);
    } else {
        stack_.push(value);
    }
}

void Cpu::calculate(Value instruction) {
    const Value right = stack_.pop();
    const Value left = stack_.pop();
    if (divides_by_zero(instruction, right)) {
        raise(Fault::zero_divisor);
    } else {
        push(apply_binary(instruction, left, right));
    }
}

void Cpu::swap() {
    const Value upper = stack_.pop();
    const Value lower = stack_.pop();
    push(upper);
    push(lower);
}

void Cpu::get_cell() {
    const Value x = stack_.pop();
    const Value y = stack_.pop();
    push(ProgramSpace::holds(x, y) ? transfer(TransferKind::source, space_at_ + ProgramSpace::index_of(x, y))
                                   : ProgramSpace::blank);
}

void Cpu::put_cell() {
    const Value x = stack_.pop();
    const Value y = stack_.pop();
    const Value value = stack_.pop();
    if (!ProgramSpace::holds(x, y)) {
        return;
    }
    const Point cell{static_cast<std::uint8_t>(x), static_cast<std::uint8_t>(y)};
    if (space_.at(x, y) != value) {
        step_.changed = cell;
    }
    transfer(TransferKind::write, address_of(cell), value);
}

void Cpu::read_input(LineConsole::Register from) {
    if (stack_.is_full()) {
        raise(Fault::stack_full);
    } else if (board_.bus.poll(console_at_ + from, TransferKind::source) != Readiness::ready) {
        step_.stop = Stop::waiting;
    } else {
        const Value value = transfer(TransferKind::source, console_at_ + from);
        if (transfer(TransferKind::source, console_at_ + LineConsole::found) != 0) {
            push(value);
        }
    }
}

void Cpu::print(LineConsole::Register to, Value value) {
    transfer(TransferKind::write, console_at_ + to, value);
}

void Cpu::print_string() {
    while (const Value character = stack_.pop()) {
        print(LineConsole::character, character);
    }
}

void Cpu::push_moon_phase() {
    constexpr Value new_moon = 1'389'126'900;
    constexpr Value lunar_month = 2'551'443;
    constexpr Value day = 86'400;
    const Value now = transfer(TransferKind::source, clock_at_);
    push((now % lunar_month - new_moon % lunar_month + 2 * lunar_month) % lunar_month / day);
}

void Cpu::sleep() {
    constexpr std::chrono::nanoseconds picocentury = std::chrono::microseconds(3156);
    const Value count = std::min(stack_.pop(), std::chrono::nanoseconds::max() / picocentury);
    if (count > 0 && board_.host->rest(count * picocentury)) {
        step_.stop = Stop::resting;
    }
}

/// A function of the seed and the step count, so a snapshot needs no generator state.
bool Cpu::toss_coin() const {
    const std::uint64_t state = board_.seed + (board_.counters.instructions + 1) * split_mix::increment;
    return split_mix::scramble(state) >> 63 != 0;
}

void Cpu::toggle_debug() {
    registers_.other_flags ^= flag::debug;
    log(fmt::format("xusto: debug: turned {} at {}\n", registers_.has(flag::debug) ? "on" : "off",
                    describe_point(registers_.ip.position)));
}

bool Cpu::is_silently_skipped(Value instruction, Point cell) const {
    return ((warned_[cell.index() / 8] >> (cell.index() % 8)) & 1) != 0 &&
           !is_one_of(instruction, all_instructions);
}

void Cpu::warn_unknown(Value instruction) {
    const Point cell = registers_.ip.position;
    if (!is_silently_skipped(instruction, cell)) {
        warned_[cell.index() / 8] |= 1 << (cell.index() % 8);
        log(fmt::format("xusto: warning: skipping the {} instruction {} at {}{}\n",
                        is_one_of(instruction, ".o") ? "reserved" : "unknown", describe_value(instruction),
                        describe_point(cell), describe_look_alike(space_, cell)));
    }
}

} // namespace minuend::xusto
