#pragma once

#include "core/words.hpp"
#include "devices/timer.hpp"
#include "machines/subleq/interp/plain_memory.hpp"

namespace minuend::subleq {

/// An instruction that is about to store.
struct Subtraction {
    Address pc = 0;
    Address source = 0;
    Address target = 0;
    bool source_is_direct = true;
    bool target_is_direct = true;
    const std::uint8_t* source_storage = nullptr;
    const std::uint8_t* target_storage = nullptr;
    unsigned word_bytes = 0;

    // Read on demand, since few watchers ask and the loop has no registers to spare.
    Word old() const { return load_word(target_storage, word_bytes); }
    bool changes() const { return load_word(source_storage, word_bytes) != 0; }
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
    /// An operand from here up is no pointer to the word just below it: it may be rounded upward.
    Address pointer_limit = 0;
    /// Set if the timer is armed at the start. The budget then allows for it, so the vector may be written.
    const std::uint8_t* armed_vector = nullptr;
    bool by_sign = false; ///< it is armed, and counts only positive results
};

struct Progress {
    Address pc = 0;
    std::uint64_t left = 0;   ///< of the budget
    std::int64_t surplus = 0; ///< data and pointer transfers beyond three an instruction
    std::uint64_t timer_counts = 0;
    std::uint64_t settled_at = 0; ///< the count, armed or not, up to which `timer_counts` is complete
};

/// Hides a value's origin from the compiler, which would otherwise trade a well-predicted branch for a
/// dependence on a load, and make every fetch wait for the last; or spill what is cheaper to work out again.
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
        if (operand >= setup.pointer_limit || !is_usable(operand - 1)) {
            return false;
        }
        operand = load_cell<Cell>(cell(operand - 1));
        return true;
    }
    /// The data and pointer transfers beyond three, for operands that are not yet resolved.
    static std::int64_t surplus_of(const Subtraction& step) {
        const auto pointers = [](Address operand) { return (operand & low) != 0 ? 1 : 0; };
        return pointers(step.source) + (step.source == step.target ? -1 : pointers(step.target));
    }
    /// The long way, for data operands that are indirect, far or bad.
    bool resolve(Subtraction& step) const {
        step.source_is_direct = (step.source & low) == 0;
        step.target_is_direct = (step.target & low) == 0;
        return (step.source_is_direct || follow(step.source)) &&
               (step.target_is_direct || follow(step.target)) && is_usable(step.source) &&
               is_usable(step.target) && !is_new(step.pc) && !is_new(step.pc + Stride) &&
               !is_new(step.pc + 2 * Stride);
    }

    const Setup& setup;
    std::uintptr_t ram_origin = setup.ram_origin;
};

/// All of it is inlined into one function, so that its members are host registers.
template <typename Cell, unsigned Stride, bool Plain, bool CountsPositives, typename Watcher>
class Loop {
public:
    Loop(const Setup& setup, Progress& progress, const Watcher& watcher)
        : setup_(setup), progress_(progress), watcher_(watcher) {}

    void run() {
        while (may_fetch() && step()) {
        }
        if (setup_.armed_vector != nullptr) {
            settle_timer();
        }
        progress_.pc = pc_;
        progress_.left = left_;
        progress_.surplus = surplus_;
    }

private:
    bool may_fetch() const { return left_ != 0 && pc_ - (Plain ? 0 : setup_.code_base) < setup_.code_reach; }

    Subtraction fetch() const {
        return {pc_, at_.operand(pc_, Plain ? 0 : setup_.source),
                at_.operand(pc_, Plain ? 1 : setup_.target)};
    }

    /// Returns false to end the loop.
    bool step() {
        Subtraction step = fetch();
        if (Plain && ((step.source | step.target) & unusual_) == 0) [[likely]] {
            surplus_ -= step.source == step.target ? 1 : 0;
        } else {
            surplus_ += at_.surplus_of(step);
            if (!at_.resolve(step)) {
                return give_up();
            }
        }
        if (!admits(step)) [[unlikely]] {
            return give_up();
        }
        Address branch = at_.operand(pc_, 2);
        if (branch == pc_ + 3 * Stride) [[likely]] { // The sign plays no part, so it cannot be mispredicted.
            retire(step);
            return true;
        }
        const bool is_indirect = (branch & at_.low) != 0;
        if (is_indirect) [[unlikely]] {
            if (!at_.follow(branch) || (branch & at_.low) != 0) {
                return give_up();
            }
        }
        if (branch == setup_.halting_branch) [[unlikely]] {
            return give_up();
        }
        surplus_ += is_indirect ? 1 : 0;
        if (!retire(step)) {
            pc_ = opaque(branch);
        }
        return watcher_.may_enter(step.pc, pc_, Stride);
    }

    /// Transfers are counted early and taken back here, which spares the loop a register.
    bool give_up() {
        pc_ = opaque(pc_);
        surplus_ -= at_.surplus_of(fetch());
        return false;
    }

    bool admits(Subtraction step) {
        if (setup_.snooped.holds(step.source)) [[unlikely]] {
            return false;
        }
        if (step.target == setup_.vector) [[unlikely]] {
            if (setup_.armed_vector == nullptr) {
                return false;
            }
            settle_timer();
        }
        step.source_storage = at_.cell(step.source);
        step.target_storage = at_.cell(step.target);
        step.word_bytes = sizeof(Cell);
        return watcher_.may_store(step, Stride);
    }

    /// Returns whether the result is positive.
    bool retire(const Subtraction& step) {
        std::uint8_t* const target = at_.cell(opaque(step.target));
        const auto value =
            static_cast<Cell>(load_cell<Cell>(target) - load_cell<Cell>(at_.cell(opaque(step.source))));
        const bool is_positive = static_cast<std::make_signed_t<Cell>>(value) > 0;
        store_cell<Cell>(target, value);
        positives_ += CountsPositives && is_positive;
        left_ = opaque(left_) - 1;
        pc_ = opaque(pc_) + 3 * Stride;
        return is_positive;
    }

    /// Counts the instructions since the vector was last written, that one included, if it holds a handler.
    void settle_timer() {
        const std::uint64_t clock = CountsPositives && setup_.by_sign ? positives_ : progress_.left - left_;
        if (load_word(setup_.armed_vector, sizeof(Cell)) != 0) {
            progress_.timer_counts += clock - progress_.settled_at;
        }
        progress_.settled_at = clock;
    }

    const Setup& setup_;
    Progress& progress_;
    const Watcher watcher_;
    const Addressing<Cell, Stride, Plain> at_{setup_};
    /// Any address without these bits is an aligned word of RAM.
    const Address unusual_ = ~(std::bit_floor(setup_.ram.size) - 1) | at_.low;
    Address pc_ = progress_.pc;
    std::uint64_t left_ = progress_.left;
    std::int64_t surplus_ = 0;
    std::uint64_t positives_ = 0;
};

template <typename Cell, unsigned Stride, bool Plain, bool CountsPositives, typename Watcher>
[[gnu::flatten, gnu::noinline]] void loop(const Setup& setup, Progress& progress, const Watcher& watcher) {
    Loop<Cell, Stride, Plain, CountsPositives, Watcher>(setup, progress, watcher).run();
}

template <typename Cell, unsigned Stride, typename Watcher>
void choose_loop(const Setup& setup, Progress& now, const Watcher& watcher) {
    const bool plain = setup.source == 0 && setup.ram.base == 0 && setup.code_base == 0 &&
                       setup.touched == nullptr && setup.code_origin == setup.ram_origin;
    if (!plain) {
        return loop<Cell, Stride, false, true>(setup, now, watcher);
    }
    return setup.by_sign ? loop<Cell, Stride, true, true>(setup, now, watcher)
                         : loop<Cell, Stride, true, false>(setup, now, watcher);
}

template <typename Cell, typename Watcher>
void choose_stride(const Spec& spec, const Setup& setup, Progress& now, const Watcher& watcher) {
    return spec.stride() == 1 ? choose_loop<Cell, 1>(setup, now, watcher)
                              : choose_loop<Cell, sizeof(Cell)>(setup, now, watcher);
}

Setup setup_for(const SubleqMachine& machine, const PlainMemory& memory, const Span& code);

} // namespace classic

/// Interprets up to `budget` instructions, and returns how many. It ends early at an instruction that
/// needs the whole CPU: one that uses a device, faults, halts, or writes a disarmed timer's vector.
/// `budget` must be at most safe_budget().
template <typename Watcher>
std::uint64_t run_classic(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget,
                          const Watcher& watcher) {
    Cpu& cpu = machine.cpu();
    const Spec& spec = machine.spec();
    const Span* code = memory.span_at(cpu.registers().pc);
    if (code == nullptr) {
        return 0;
    }
    const classic::Setup setup = classic::setup_for(machine, memory, *code);
    classic::Progress now{cpu.registers().pc, budget};
    switch (spec.shape.word_bits) {
    case 8: classic::choose_loop<std::uint8_t, 1>(setup, now, watcher); break;
    case 16: classic::choose_stride<std::uint16_t>(spec, setup, now, watcher); break;
    case 32: classic::choose_stride<std::uint32_t>(spec, setup, now, watcher); break;
    default: classic::choose_stride<std::uint64_t>(spec, setup, now, watcher); break;
    }

    const std::uint64_t done = budget - now.left;
    Counters& counters = machine.board().counters;
    counters.instructions += done;
    counters.cycles += done * 3 * code->clocks + (done * 3 + now.surplus) * memory.ram.clocks;
    if (setup.armed_vector != nullptr) {
        cpu.timer()->skip(now.timer_counts);
    }
    cpu.go_to(now.pc);
    return done;
}

} // namespace minuend::subleq
