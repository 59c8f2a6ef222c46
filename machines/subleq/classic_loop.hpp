#pragma once

#include "core/words.hpp"
#include "devices/timer.hpp"
#include "machines/subleq/plain_memory.hpp"

namespace minuend::subleq {

/// Whether run_classic() can run a CPU: three operands that are absolute addresses, the branch last.
inline bool is_classic(const Spec& spec) {
    return spec.operand_count == 3 && spec.branch == 2 && !spec.relative && !spec.wrap && !spec.late_branch &&
           !spec.branch_pointer;
}

/// An instruction that is about to store.
struct Subtraction {
    Address pc = 0;
    Address source = 0;
    Address target = 0;
    bool source_is_direct = true;
    bool target_is_direct = true;
    Word old = 0;
    Word value = 0;
};

/// What the interpreter tells a caller that translates code. These defaults tell nothing.
struct NoWatcher {
    /// If false, the loop ends before the instruction.
    static bool may_store(const Subtraction& /*step*/, unsigned /*stride*/) { return true; }
    /// Called after each instruction that could have branched; the loop ends if it returns false.
    static bool may_enter(Address /*from*/, Address /*to*/, unsigned /*stride*/) { return true; }
};

namespace classic {

/// Facts that hold for a whole run of the loop, in the form that makes each check one comparison.
struct Setup {
    std::uintptr_t code_origin = 0; ///< where address 0 would be, if the code's span reached down to it
    Address code_base = 0;
    Address code_reach = 0; ///< PCs from `code_base` whose instruction is whole and does not halt
    std::uintptr_t ram_origin = 0;
    Span ram;
    Span snooped;
    Address vector = unlimited;
    Address halting_branch = unlimited;
    const std::uint8_t* touched = nullptr;
    unsigned source = 0;
    unsigned target = 1;
    bool indirect = false;
};

struct Progress {
    Address pc = 0;
    std::uint64_t left = 0;      ///< of the budget
    std::int64_t surplus = 0;    ///< data and pointer transfers beyond three an instruction
    std::uint64_t positives = 0; ///< results above zero
};

/// `Plain` is the usual machine, with source before target, RAM from address 0 and no access counts.
template <typename Cell, unsigned Stride, bool Plain, bool CountsPositives, typename Watcher>
[[gnu::noinline]] Progress loop(const Setup& setup, Progress now, Watcher watcher) {
    constexpr unsigned scale = sizeof(Cell) / Stride;
    constexpr Address low = Stride - 1;
    const std::uintptr_t ram_origin = setup.ram_origin;
    const std::uintptr_t code_origin = Plain ? ram_origin : setup.code_origin;
    const Address ram_size = setup.ram.size;
    const auto cell = [&](Address address) {
        return reinterpret_cast<std::uint8_t*>(ram_origin + address * scale);
    };
    const auto in_ram = [&](Address address) { return address - (Plain ? 0 : setup.ram.base) < ram_size; };
    const auto is_new = [&](Address address) {
        return !Plain && setup.touched != nullptr && setup.touched[address / Stride] == 0;
    };
    // Resolves an operand that has a low bit set; false for all but a good pointer.
    const auto follow = [&](Address& operand) {
        if ((operand & low) != 1 || !setup.indirect || !in_ram(operand - 1) || is_new(operand - 1)) {
            return false;
        }
        operand = load_cell<Cell>(cell(operand - 1));
        return (operand & low) == 0;
    };

    Address pc = now.pc;
    std::uint64_t left = now.left;
    std::int64_t surplus = 0;
    std::uint64_t positives = 0;
    for (; left != 0 && pc - (Plain ? 0 : setup.code_base) < setup.code_reach; --left) {
        const auto* code = reinterpret_cast<const std::uint8_t*>(code_origin + pc * scale);
        Address source = load_cell<Cell>(code + (Plain ? 0 : setup.source) * sizeof(Cell));
        Address target = load_cell<Cell>(code + (Plain ? 1 : setup.target) * sizeof(Cell));
        Address branch = load_cell<Cell>(code + 2 * sizeof(Cell));
        const Address next = pc + 3 * Stride;
        const bool source_is_direct = (source & low) == 0;
        const bool target_is_direct = (target & low) == 0;
        std::int64_t extra = -static_cast<std::int64_t>(source == target);
        if (((source | target) & low) != 0) [[unlikely]] {
            // With identical operands both are followed, and the second is not a transfer.
            extra = extra * 2 + !source_is_direct + !target_is_direct;
            if ((!source_is_direct && !follow(source)) || (!target_is_direct && !follow(target))) {
                break;
            }
        }
        if (!in_ram(source) || !in_ram(target) || setup.snooped.holds(source) || target == setup.vector ||
            is_new(source) || is_new(target) || is_new(pc) || is_new(pc + Stride) || is_new(pc + 2 * Stride))
            [[unlikely]] {
            break;
        }
        const Cell old = load_cell<Cell>(cell(target));
        const auto value = static_cast<Cell>(old - load_cell<Cell>(cell(source)));
        const bool positive = static_cast<std::make_signed_t<Cell>>(value) > 0;
        if (!watcher.may_store({pc, source, target, source_is_direct, target_is_direct, old, value}, Stride))
            [[unlikely]] {
            break;
        }
        if (branch == next) [[likely]] { // The sign is left out of it, so the host has nothing to mispredict.
            store_cell<Cell>(cell(target), value);
            surplus += extra;
            positives += CountsPositives && positive;
            pc = next;
            continue;
        }
        if ((branch & low) != 0) [[unlikely]] {
            if (!follow(branch)) {
                break;
            }
            ++extra;
        }
        if (branch == setup.halting_branch) [[unlikely]] {
            break;
        }
        store_cell<Cell>(cell(target), value);
        surplus += extra;
        positives += CountsPositives && positive;
        pc = next;
        if (!positive) {
            pc = branch;
            __asm__("" : "+r"(pc)); // Keeps this a branch: a conditional move would stall every fetch.
        }
        if (!watcher.may_enter(next - 3 * Stride, pc, Stride)) [[unlikely]] {
            --left;
            break;
        }
    }
    return {pc, left, surplus, positives};
}

template <typename Cell, unsigned Stride, typename Watcher>
Progress choose_loop(const Setup& setup, Progress now, bool counts_positives, Watcher watcher) {
    const bool plain =
        setup.source == 0 && setup.ram.base == 0 && setup.code_base == 0 && setup.touched == nullptr;
    if (!plain) {
        return loop<Cell, Stride, false, true>(setup, now, watcher);
    }
    return counts_positives ? loop<Cell, Stride, true, true>(setup, now, watcher)
                            : loop<Cell, Stride, true, false>(setup, now, watcher);
}

template <typename Cell, typename Watcher>
Progress choose_stride(const Spec& spec, const Setup& setup, Progress now, bool counts_positives,
                       Watcher watcher) {
    return spec.stride() == 1 ? choose_loop<Cell, 1>(setup, now, counts_positives, watcher)
                              : choose_loop<Cell, sizeof(Cell)>(setup, now, counts_positives, watcher);
}

Setup setup_for(const SubleqMachine& machine, const PlainMemory& memory, const Span& code);

} // namespace classic

/// Interprets up to `budget` instructions, and returns how many. It ends early at an instruction that
/// needs the whole CPU: one that uses a device, faults, halts, or writes the timer's vector.
template <typename Watcher>
std::uint64_t run_classic(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget,
                          Watcher watcher) {
    Cpu& cpu = machine.cpu();
    const Spec& spec = machine.spec();
    const Span* code = memory.span_at(cpu.registers().pc);
    if (code == nullptr) {
        return 0;
    }
    Timer* timer = cpu.timer() != nullptr && cpu.timer()->armed() ? cpu.timer() : nullptr;
    const bool by_sign = timer != nullptr && !timer->counts_all();
    const classic::Setup setup = classic::setup_for(machine, memory, *code);
    classic::Progress now{cpu.registers().pc, budget};
    switch (spec.shape.word_bits) {
    case 8: now = classic::choose_loop<std::uint8_t, 1>(setup, now, by_sign, watcher); break;
    case 16: now = classic::choose_stride<std::uint16_t>(spec, setup, now, by_sign, watcher); break;
    case 32: now = classic::choose_stride<std::uint32_t>(spec, setup, now, by_sign, watcher); break;
    default: now = classic::choose_stride<std::uint64_t>(spec, setup, now, by_sign, watcher); break;
    }

    const std::uint64_t done = budget - now.left;
    Counters& counters = machine.board().counters;
    counters.instructions += done;
    counters.cycles += done * 3 * code->clocks + (done * 3 + now.surplus) * memory.ram.clocks;
    if (timer != nullptr) {
        timer->skip(by_sign ? now.positives : done);
    }
    cpu.go_to(now.pc);
    return done;
}

} // namespace minuend::subleq
