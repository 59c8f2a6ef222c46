#pragma once

#include "machines/subleq/interp/budget.hpp"
#include "machines/subleq/interp/general_loop.hpp"

namespace minuend::subleq {

namespace classic {

/// Facts that hold for a whole run of the loop, in the form that makes each check one comparison.
struct Setup {
    std::uintptr_t code_origin =
        0; ///< the host address of guest address 0, extrapolated from the code's span
    Address code_base = 0;
    Address code_size = 0; ///< PCs from `code_base` whose instruction lies within the span and does not halt
    std::uintptr_t ram_origin = 0;
    Span ram;
    const SubleqMachine& machine;
    const PlainMemory& memory;
    Address vector = unlimited;
    Address halting_branch = unlimited;
    const std::uint8_t* touched = nullptr;
    unsigned source = 0;
    unsigned target = 1;
    /// Indirect operands from here up are left to the CPU, which may round them upward.
    Address pointer_limit = 0;
    /// The vector's storage, if the timer is armed at the start. The budget then allows for the timer, so the
    /// loop may write the vector.
    const std::uint8_t* armed_vector = nullptr;
    bool counts_positives = false; ///< the timer is armed, and counts positive results
};

struct Progress {
    Address pc = 0;
    std::uint64_t left = 0;           ///< of the budget
    std::int64_t extra_transfers = 0; ///< see extra_transfers_of()
    Counters elsewhere;               ///< of the instructions that used memory other than the main RAM
    std::uint64_t timer_counts = 0;
    std::uint64_t counted_to = 0; ///< the instruction or positive count at the last update of `timer_counts`
};

/// How many more transfers an instruction makes than one with three direct and distinct operands.
constexpr std::int64_t extra_transfers_of(bool same_operands, bool target_is_indirect = false,
                                          unsigned other_pointers = 0) {
    return static_cast<std::int64_t>(
        Timing::uniform(3, 1, 1, target_is_indirect, other_pointers).clocks(same_operands) -
        Timing::uniform(3, 1, 1).clocks(false));
}

/// An optimisation barrier. Without it the compiler replaces a well-predicted branch by a conditional move,
/// which makes each fetch wait for the last, and spills values that are cheaper to recompute.
inline Address opaque(Address value) {
    __asm__ volatile("" : "+r"(value));
    return value;
}

/// Checks and resolves addresses. `Simple` is the usual machine, with source before target, code and RAM
/// from address 0, and no access counts.
template <typename GuestWord, unsigned Stride, bool Simple>
struct Addressing {
    static constexpr Address low = Stride - 1;

    std::uint8_t* storage_of(Address address) const {
        return reinterpret_cast<std::uint8_t*>(ram_origin + address * (sizeof(GuestWord) / Stride));
    }
    Address operand(Address pc, unsigned position) const {
        const std::uintptr_t code =
            (Simple ? ram_origin : setup.code_origin) + pc * (sizeof(GuestWord) / Stride);
        return load_cell<GuestWord>(reinterpret_cast<const std::uint8_t*>(code) +
                                    position * sizeof(GuestWord));
    }
    bool is_first_access(Address address) const {
        return !Simple && setup.touched != nullptr && setup.touched[address / Stride] == 0;
    }
    bool is_usable(Address address) const {
        return (address & low) == 0 && address - (Simple ? 0 : setup.ram.base) < setup.ram.size &&
               !is_first_access(address);
    }
    /// Replaces an indirect operand by the address that its pointer holds. False if the CPU must do that.
    bool follow(Address& operand) const {
        if (operand >= setup.pointer_limit || !is_usable(operand - 1)) {
            return false;
        }
        operand = load_cell<GuestWord>(storage_of(operand - 1));
        return true;
    }
    /// The operands must not be resolved yet.
    static std::int64_t extra_transfers_for(const Subtraction& step) {
        const std::int64_t for_source = (step.source & low) != 0 ? extra_transfers_of(false, false, 1) : 0;
        const std::int64_t for_target = (step.target & low) != 0 ? extra_transfers_of(false, true) : 0;
        return for_source + (step.source == step.target ? extra_transfers_of(true) : for_target);
    }
    /// The slow path, for data operands that are indirect, high or invalid. False if the CPU is needed.
    bool resolve(Subtraction& step) const {
        step.source_is_direct = (step.source & low) == 0;
        step.target_is_direct = (step.target & low) == 0;
        return (step.source_is_direct || follow(step.source)) &&
               (step.target_is_direct || follow(step.target)) && is_usable(step.source) &&
               is_usable(step.target) && !is_first_access(step.pc) && !is_first_access(step.pc + Stride) &&
               !is_first_access(step.pc + 2 * Stride);
    }

    const Setup& setup;
    std::uintptr_t ram_origin = setup.ram_origin;
};

/// It is not inlined, and copies the observer, so that the loop keeps its registers.
template <typename Stepper, typename Observer>
[[gnu::flatten, gnu::noinline]] auto step_generally(const Setup& setup, Address pc, Observer observer) {
    return Stepper(setup.machine, setup.memory).step(pc, observer);
}

/// The interpreter's hot loop. It is inlined into one function, so that its members live in host registers.
template <typename GuestWord, unsigned Stride, bool Simple, bool CountsPositives, typename Observer>
class Loop {
public:
    Loop(const Setup& setup, Progress& progress, const Observer& observer)
        : setup_(setup), progress_(progress), observer_(observer) {}

    void run() {
        while (may_fetch() && step()) {
        }
        if (setup_.armed_vector != nullptr) {
            update_timer();
        }
        progress_.pc = pc_;
        progress_.left = left_;
        progress_.extra_transfers = extra_transfers_;
    }

private:
    using Stepper = GeneralStepper<GuestWord, true>;

    bool may_fetch() const { return left_ != 0 && pc_ - (Simple ? 0 : setup_.code_base) < setup_.code_size; }

    Subtraction fetch() const {
        return {pc_, at_.operand(pc_, Simple ? 0 : setup_.source),
                at_.operand(pc_, Simple ? 1 : setup_.target)};
    }

    /// Returns false to end the loop.
    bool step() {
        Subtraction step = fetch();
        if (Simple && ((step.source | step.target) & slow_bits_) == 0) [[likely]] {
            extra_transfers_ += step.source == step.target ? extra_transfers_of(true) : 0;
        } else {
            extra_transfers_ += at_.extra_transfers_for(step);
            if (!at_.resolve(step)) {
                bail_out();
                return step_elsewhere();
            }
        }
        if (!can_store(step)) [[unlikely]] {
            return bail_out();
        }
        Address branch = at_.operand(pc_, 2);
        if (branch == pc_ + 3 * Stride) [[likely]] { // No branch, so no test of the sign.
            retire(step);
            return true;
        }
        const bool is_indirect = (branch & at_.low) != 0;
        if (is_indirect) [[unlikely]] {
            if (!at_.follow(branch) || (branch & at_.low) != 0) {
                return bail_out();
            }
        }
        if (branch == setup_.halting_branch) [[unlikely]] {
            return bail_out();
        }
        extra_transfers_ += is_indirect ? extra_transfers_of(false, false, 1) : 0;
        if (!retire(step)) {
            pc_ = opaque(branch);
        }
        return observer_.after_branch(step.pc, pc_, Stride);
    }

    /// For an instruction whose data may lie outside the main RAM.
    bool step_elsewhere() {
        const Address pc = pc_;
        const auto result = setup_.memory.spans.size() == 1 ? typename Stepper::Result{}
                                                            : step_generally<Stepper>(setup_, pc, observer_);
        if (result.clocks == 0) {
            return false;
        }
        ++progress_.elsewhere.instructions;
        progress_.elsewhere.cycles += result.clocks;
        positives_ += CountsPositives && result.is_positive;
        --left_;
        pc_ = result.next_pc;
        return !result.may_branch || observer_.after_branch(pc, pc_, Stride);
    }

    /// Ends the loop before the current instruction. Its transfers were counted early, to save a register.
    bool bail_out() {
        pc_ = opaque(pc_);
        extra_transfers_ -= at_.extra_transfers_for(fetch());
        return false;
    }

    bool can_store(Subtraction step) {
        if ((filter_[step.source % PlainMemory::filter_size] |
             filter_[step.target % PlainMemory::filter_size]) != 0) [[unlikely]] {
            if (setup_.memory.is_snooped(step.source) || setup_.memory.is_snooped(step.target) ||
                (step.target == setup_.vector && setup_.armed_vector == nullptr)) {
                return false;
            }
            if (step.target == setup_.vector) {
                update_timer();
            }
        }
        step.source_storage = at_.storage_of(step.source);
        step.target_storage = at_.storage_of(step.target);
        step.word_bytes = sizeof(GuestWord);
        return observer_.before_store(step, Stride);
    }

    /// Returns whether the result is positive.
    bool retire(const Subtraction& step) {
        std::uint8_t* const target = at_.storage_of(opaque(step.target));
        const auto value = static_cast<GuestWord>(load_cell<GuestWord>(target) -
                                                  load_cell<GuestWord>(at_.storage_of(opaque(step.source))));
        const bool is_positive = static_cast<std::make_signed_t<GuestWord>>(value) > 0;
        store_cell<GuestWord>(target, value);
        positives_ += CountsPositives && is_positive;
        left_ = opaque(left_) - 1;
        pc_ = opaque(pc_) + 3 * Stride;
        return is_positive;
    }

    /// Adds the counts since the vector was last written, that write included, if the timer is armed.
    void update_timer() {
        const std::uint64_t clock =
            CountsPositives && setup_.counts_positives ? positives_ : progress_.left - left_;
        if (load_word(setup_.armed_vector, sizeof(GuestWord)) != 0) {
            progress_.timer_counts += clock - progress_.counted_to;
        }
        progress_.counted_to = clock;
    }

    const Setup& setup_;
    Progress& progress_;
    const Observer observer_;
    const Addressing<GuestWord, Stride, Simple> at_{setup_};
    /// Any address without these bits is an aligned word of RAM.
    const Address slow_bits_ = ~(std::bit_floor(setup_.ram.size) - 1) | at_.low;
    const std::uint8_t* const filter_ = setup_.memory.special_filter.data();
    Address pc_ = progress_.pc;
    std::uint64_t left_ = progress_.left;
    std::int64_t extra_transfers_ = 0;
    std::uint64_t positives_ = 0;
};

template <typename GuestWord, unsigned Stride, bool Simple, bool CountsPositives, typename Observer>
[[gnu::flatten, gnu::noinline]] void loop(const Setup& setup, Progress& progress, const Observer& observer) {
    Loop<GuestWord, Stride, Simple, CountsPositives, Observer>(setup, progress, observer).run();
}

template <typename GuestWord, unsigned Stride, typename Observer>
void choose_loop(const Setup& setup, Progress& now, const Observer& observer) {
    const bool is_simple = setup.source == 0 && setup.ram.base == 0 && setup.code_base == 0 &&
                           setup.touched == nullptr && setup.code_origin == setup.ram_origin;
    if (!is_simple) {
        return loop<GuestWord, Stride, false, true>(setup, now, observer);
    }
    return setup.counts_positives ? loop<GuestWord, Stride, true, true>(setup, now, observer)
                                  : loop<GuestWord, Stride, true, false>(setup, now, observer);
}

template <typename GuestWord, typename Observer>
void choose_stride(const Spec& spec, const Setup& setup, Progress& now, const Observer& observer) {
    return spec.stride() == 1 ? choose_loop<GuestWord, 1>(setup, now, observer)
                              : choose_loop<GuestWord, sizeof(GuestWord)>(setup, now, observer);
}

Setup setup_for(const SubleqMachine& machine, const PlainMemory& memory, const Span& code);

} // namespace classic

/// Interprets up to `budget` instructions of a CPU for which Spec::is_classic() holds, and returns how many.
/// It ends early at an instruction that needs the CPU: one that uses a device, faults, halts, or writes a
/// disarmed timer's vector. `budget` must be within the allowance().
template <typename Observer>
std::uint64_t run_classic(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget,
                          const Observer& observer) {
    const Cpu& cpu = machine.cpu();
    const Spec& spec = machine.spec();
    const Span* code = memory.span_at(cpu.registers().pc);
    if (code == nullptr) {
        return 0;
    }
    const classic::Setup setup = classic::setup_for(machine, memory, *code);
    classic::Progress now{cpu.registers().pc, budget};
    switch (spec.shape.word_bits) {
    case 8: classic::choose_loop<std::uint8_t, 1>(setup, now, observer); break;
    case 16: classic::choose_stride<std::uint16_t>(spec, setup, now, observer); break;
    case 32: classic::choose_stride<std::uint32_t>(spec, setup, now, observer); break;
    default: classic::choose_stride<std::uint64_t>(spec, setup, now, observer); break;
    }

    const std::uint64_t done = budget - now.left;
    const std::uint64_t usual_clocks = Timing::uniform(3, code->clocks, memory.ram.clocks).clocks(false);
    const std::uint64_t cycles = (done - now.elsewhere.instructions) * usual_clocks +
                                 now.extra_transfers * memory.ram.clocks + now.elsewhere.cycles;
    retire(machine, {done, cycles}, now.timer_counts, now.pc);
    return done;
}

} // namespace minuend::subleq
