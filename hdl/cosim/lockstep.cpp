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
    // A debugger's snapshot may be in the middle of an instruction, where a core cannot start.
    if (!machine_.cpu().between_instructions()) {
        if (const std::optional<Stop> stop = machine_.cpu().step()) {
            return *stop;
        }
    }
    for (;;) {
        if (const std::optional<Stop> stop = machine_.due_stop(limits)) {
            return *stop;
        }
        if (!is_synchronised_) {
            matched_ = 0;
            guard([&] { checker_->start(); });
            is_synchronised_ = true;
        }
        ModelStep& step = history_[matched_ % history_length];
        step.run(machine_);
        // An instruction that waits for input has not begun, so the core is not clocked.
        if (!step.stop || step.faults()) {
            guard([&] { checker_->check(step); });
        }
        if (observer_) {
            observer_(step);
        }
        if (step.stop) {
            is_synchronised_ = !step.faults();
            return *step.stop;
        }
        ++matched_;
    }
}

Mismatch Lockstep::mismatch(const Difference& difference) const {
    const ModelStep& step = history_[matched_ % history_length];
    const std::uint64_t number = is_synchronised_ ? step.number : machine_.counters().instructions + 1;
    std::string report = fmt::format("mismatch at clock {}, in instruction {}: {}\n  model: {}\n  core:  {}",
                                     with_commas(checker_->clock()), with_commas(number), difference.what,
                                     difference.model, difference.core);
    if (!is_synchronised_) {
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
    const std::uint64_t kept = std::min<std::uint64_t>(matched_, history_length - 1);
    report += kept == 0 ? "" : "\nthe instructions before it:";
    for (std::uint64_t i = matched_ - kept; i < matched_; ++i) {
        const ModelStep& earlier = history_[i % history_length];
        report += '\n' + subleq::describe_retired(machine_, earlier.number, earlier.instruction);
    }
    if (difference.is_timing) {
        report += "\nif this core has a timing of its own, add --compare instructions";
    }
    return {report, number};
}

} // namespace minuend::hdl
