#include "hdl/cosim/lockstep.hpp"

#include "core/numbers.hpp"
#include "machines/subleq/cpu/describe.hpp"

#include <fmt/core.h>

namespace minuend::hdl {

Lockstep::Lockstep(subleq::SubleqMachine& machine, Core& core, const CheckOptions& options, Observer observer)
    : machine_(machine),
      checker_(options.comparison == Comparison::clocks ? make_clock_checker(machine, core, options)
                                                        : make_instruction_checker(machine, core, options)),
      observer_(std::move(observer)) {}

template <typename Work>
void Lockstep::guard(const Work& work) {
    try {
        work();
    } catch (const Difference& difference) {
        throw mismatch(difference);
    } catch (const std::runtime_error& error) {
        throw mismatch({"the simulation of the core ends", "goes on", error.what()});
    }
}

Stop Lockstep::run(const Limits& limits) {
    // A snapshot from a debugger may hold half an instruction, which no core can take over.
    if (!machine_.cpu().between_instructions()) {
        if (const std::optional<Stop> stop = machine_.cpu().step()) {
            return *stop;
        }
    }
    for (;;) {
        if (const std::optional<Stop> stop = machine_.due_stop(limits)) {
            return *stop;
        }
        if (!is_in_step_) {
            agreed_ = 0;
            guard([&] { checker_->start(); });
            is_in_step_ = true;
        }
        ModelStep& step = history_[agreed_ % history_length];
        step.run(machine_);
        // An instruction that lacks input has not begun, and the core's clock stands still meanwhile.
        if (!step.stop || step.faults()) {
            guard([&] { checker_->check(step); });
        }
        if (observer_) {
            observer_(step);
        }
        if (step.stop) {
            is_in_step_ = !step.faults();
            return *step.stop;
        }
        ++agreed_;
    }
}

Mismatch Lockstep::mismatch(const Difference& difference) const {
    const ModelStep& step = history_[agreed_ % history_length];
    const std::uint64_t number = is_in_step_ ? step.number : machine_.counters().instructions + 1;
    std::string report = fmt::format("mismatch at clock {}, in instruction {}: {}\n  model: {}\n  core:  {}",
                                     with_commas(checker_->clock()), with_commas(number), difference.what,
                                     difference.model, difference.core);
    if (!is_in_step_) {
        return {report, number};
    }
    report += "\nthe instruction, as the model ran it:\n";
    report += step.faults() ? "  " + machine_.fault()
                            : subleq::describe_retired(machine_, number, step.instruction);
    for (const ModelTransfer& transfer : step.transfers()) {
        const unsigned width = 2 + machine_.spec().shape.word_bits / 4;
        report +=
            fmt::format("\n{:12}{:<7} {:#0{}x} {} {:#0{}x}", "", name_of(transfer.kind), transfer.address,
                        width, transfer.is_write() ? "<-" : "->", transfer.data, width);
    }
    const std::uint64_t kept = std::min<std::uint64_t>(agreed_, history_length - 1);
    report += kept == 0 ? "" : "\nthe instructions before it:";
    for (std::uint64_t i = agreed_ - kept; i < agreed_; ++i) {
        const ModelStep& earlier = history_[i % history_length];
        report += '\n' + subleq::describe_retired(machine_, earlier.number, earlier.instruction);
    }
    if (difference.is_timing) {
        report += "\nif this core has a timing of its own, add --compare instructions";
    }
    return {report, number};
}

} // namespace minuend::hdl
