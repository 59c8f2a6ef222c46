#pragma once

#include "core/words.hpp"
#include "devices/timer.hpp"
#include "machines/subleq/plain_memory.hpp"

namespace minuend::subleq {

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

/// Hides a value's origin from the compiler, which would otherwise trade a well-predicted branch for a
/// dependence on a load, and make every fetch wait for the last.
inline Address opaque(Address value) {
    __asm__ volatile("" : "+r"(value));
    return value;
}

/// Checks and resolves addresses. `Plain` is the usual machine, with source before target, code and RAM
/// from address 0, and no access counts.
template <typename Cell, unsigned Stride, bool Plain>
struct Addressing {
    static constexpr Address low = Stride - 1;

    std::uint8_t* cell(Address address) const {
        return reinterpret_cast<std::uint8_t*>(ram_origin + address * (sizeof(Cell) / Stride));
    }
    Address operand(Address pc, unsigned position) const {
        const std::uintptr_t code = (Plain ? ram_origin : setup.code_origin) + pc * (sizeof(Cell) / Stride);
        return load_cell<Cell>(reinterpret_cast<const std::uint8_t*>(code) + position * sizeof(Cell));
    }
    bool is_new(Address address) const {
        return !Plain && setup.touched != nullptr && setup.touched[address / Stride] == 0;
    }
    bool is_usable(Address address) const {
        return (address & low) == 0 && address - (Plain ? 0 : setup.ram.base) < setup.ram.size &&
               !is_new(address);
    }
    /// Replaces an operand that has a low bit set with what it points at; false if it is no good pointer.
    bool follow(Address& operand) const {
        if (!setup.indirect || !is_usable(operand - 1)) {
            return false;
        }
        operand = load_cell<Cell>(cell(operand - 1));
        return true;
    }
    /// The long way, for data operands that are indirect, far or bad. Adds the pointers read to `extra`.
    bool resolve(Subtraction& step, std::int64_t& extra) const {
        const bool identical = step.source == step.target;
        step.source_is_direct = (step.source & low) == 0;
        step.target_is_direct = (step.target & low) == 0;
        extra += !step.source_is_direct + (!step.target_is_direct && !identical);
        return (step.source_is_direct || follow(step.source)) &&
               (step.target_is_direct || follow(step.target)) && is_usable(step.source) &&
               is_usable(step.target) && !is_new(step.pc) && !is_new(step.pc + Stride) &&
               !is_new(step.pc + 2 * Stride);
    }

    const Setup& setup;
    std::uintptr_t ram_origin = setup.ram_origin;
};

template <typename Cell, unsigned Stride, bool Plain, bool CountsPositives, typename Watcher>
[[gnu::noinline]] Progress loop(const Setup& setup, Progress now, Watcher watcher) {
    const Addressing<Cell, Stride, Plain> at{setup};
    // Any address without these bits is an aligned word of RAM.
    const Address unusual = ~(std::bit_floor(setup.ram.size) - 1) | at.low;
    Address pc = now.pc;
    std::uint64_t left = now.left;
    std::int64_t surplus = 0;
    std::uint64_t positives = 0;
    for (; left != 0 && pc - (Plain ? 0 : setup.code_base) < setup.code_reach; --left) {
        Subtraction step{pc, at.operand(pc, Plain ? 0 : setup.source),
                         at.operand(pc, Plain ? 1 : setup.target)};
        std::int64_t transfers = surplus - (step.source == step.target ? 1 : 0);
        if (!Plain || ((step.source | step.target) & unusual) != 0) [[unlikely]] {
            if (!at.resolve(step, transfers)) {
                break;
            }
        }
        if (setup.snooped.holds(step.source) || step.target == setup.vector) [[unlikely]] {
            break;
        }
        step.old = load_cell<Cell>(at.cell(step.target));
        step.value = static_cast<Cell>(step.old - load_cell<Cell>(at.cell(step.source)));
        if (!watcher.may_store(step, Stride)) [[unlikely]] {
            break;
        }
        const bool positive = static_cast<std::make_signed_t<Cell>>(step.value) > 0;
        const auto retire = [&] {
            store_cell<Cell>(at.cell(step.target), step.value);
            surplus = transfers;
            positives += CountsPositives && positive;
            pc = opaque(pc) + 3 * Stride;
        };
        Address branch = at.operand(pc, 2);
        if (branch == pc + 3 * Stride) [[likely]] { // The sign plays no part, so it cannot be mispredicted.
            retire();
            continue;
        }
        if ((branch & at.low) != 0) [[unlikely]] {
            if (!at.follow(branch) || (branch & at.low) != 0) {
                break;
            }
            ++transfers;
        }
        if (branch == setup.halting_branch) [[unlikely]] {
            break;
        }
        retire();
        if (!positive) {
            pc = opaque(branch);
        }
        if (!watcher.may_enter(step.pc, pc, Stride)) [[unlikely]] {
            --left;
            break;
        }
    }
    return {pc, left, surplus, positives};
}

template <typename Cell, unsigned Stride, typename Watcher>
Progress choose_loop(const Setup& setup, Progress now, bool counts_positives, Watcher watcher) {
    const bool plain = setup.source == 0 && setup.ram.base == 0 && setup.code_base == 0 &&
                       setup.touched == nullptr && setup.code_origin == setup.ram_origin;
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
