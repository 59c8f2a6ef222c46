#pragma once

#include "machines/subleq/jit/cache/invalidator.hpp"
#include "machines/subleq/jit/tiering/policy.hpp"

// What the JIT attaches to the interpreter. NoObserver describes the methods.

namespace minuend::subleq::jit {

/// Flags the words that instructions name as targets as variables. Leaves any store that would invalidate a
/// translation to the CPU, and then tells the invalidator.
struct StoreObserver : NoObserver {
    StoreObserver(const TargetInfo& info, Invalidator& to_tell)
        : flags(info.flags.data()), target_position(info.spec.target), invalidator(&to_tell) {}

    bool before_store(const Subtraction& step, unsigned stride) const {
        std::uint8_t& target = flags[step.target / stride];
        if ((target & WordFlags::variable) != 0) [[likely]] {
            return true;
        }
        const bool is_literal =
            step.target_is_direct && (flags[step.pc / stride + target_position] & WordFlags::variable) == 0;
        if (!is_literal) {
            return (target & WordFlags::depended_on) == 0 || !step.changes();
        }
        if (step.source == step.target && !step.changes()) {
            return true;
        }
        target |= (target & WordFlags::depended_on) == 0 ? WordFlags::variable : 0;
        return (target & WordFlags::depended_on) == 0;
    }
    void after_cpu_step(const Cpu::Instruction& done) const { invalidator->note_cpu_step(done); }

    std::uint8_t* flags;
    unsigned target_position;
    Invalidator* invalidator;
};

/// For cold code. Counts branch targets, and is done at one that is hot or translated, or after a step of the
/// CPU.
struct HotnessObserver : StoreObserver {
    bool after_branch(Address from, Address to, unsigned stride) const {
        std::uint8_t& counter = counters[to / stride % HotnessTable::size];
        if (counter >= HotnessTable::hot) [[unlikely]] {
            *has_ended = true;
            return false;
        }
        // A far jump is taken for a call or a return.
        constexpr Address near_words = 256;
        if (to - from + near_words * stride > 2 * near_words * stride &&
            (counter < HotnessTable::warm ||
             (to < end && (flags[to / stride] & WordFlags::skips_baseline) == 0))) {
            counter = static_cast<std::uint8_t>(std::min<int>(counter + call_weight, HotnessTable::hot));
        } else {
            counter += branch_weight;
        }
        return true;
    }
    void after_cpu_step(const Cpu::Instruction& done) const {
        StoreObserver::after_cpu_step(done);
        *has_ended = true;
    }
    bool is_done() const { return *has_ended; }

    std::uint8_t* counters;
    Address end; ///< of the flags
    std::uint8_t branch_weight;
    std::uint8_t call_weight;
    bool* has_ended;
};

/// For a profile, which goes on through translated code.
struct ProfileObserver : StoreObserver {
    bool before_store(const Subtraction& step, unsigned stride) const {
        profile->note_operands(step);
        return StoreObserver::before_store(step, stride);
    }
    bool after_branch(Address from, Address to, unsigned /*stride*/) const {
        policy->profile_branch(from, to);
        return true;
    }

    Profile* profile;
    TieringPolicy* policy;
};

} // namespace minuend::subleq::jit
