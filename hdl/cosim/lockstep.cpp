#include "hdl/cosim/lockstep.hpp"

#include "core/numbers.hpp"
#include "hdl/binding/bound_checker.hpp"
#include "hdl/cosim/wrong_branch.hpp"
#include "machines/subleq/cpu/cycle_engine.hpp"
#include "machines/subleq/cpu/describe.hpp"

#include <bit>
#include <fmt/core.h>

namespace minuend::hdl {
namespace {

std::unique_ptr<Checker> make_checker(const subleq::SubleqMachine& machine, Core& core,
                                      const CheckOptions& options) {
    if (options.binding) {
        return std::make_unique<BoundChecker>(machine, core, options);
    }
    return options.comparison == Comparison::clocks ? make_clock_checker(machine, core, options)
                                                    : make_instruction_checker(machine, core, options);
}

std::string describe_event(const Checker& checker, const CoreEvent& event) {
    using Kind = CoreEvent::Kind;
    switch (event.kind) {
    case Kind::input: return "input   " + checker.hex(event.data);
    case Kind::output: return "output  " + checker.hex(event.data);
    case Kind::pc: return "PC      " + checker.hex(event.address);
    default:
        return fmt::format("{:<7} {} {} {}",
                           event.kind == Kind::read ? "read" : name_of(static_cast<TransferKind>(event.kind)),
                           checker.hex(event.address), event.kind == Kind::write ? "<-" : "->",
                           checker.hex(event.data));
    }
}

} // namespace

Lockstep::Lockstep(subleq::SubleqMachine& machine, Core& core, const CheckOptions& options, Observer observer)
    : machine_(machine), core_(core), checker_(make_checker(machine, core, options)),
      waivers_(machine, options.waivers), observer_(std::move(observer)),
      history_(std::bit_ceil(shown_before + 2 + checker_->max_backlog())),
      history_mask_(history_.size() - 1) {}

template <typename Work>
void Lockstep::guard(const Work& work) {
    try {
        work();
    } catch (const Difference& difference) {
        conclude(difference);
    } catch (const std::runtime_error& error) {
        conclude({"the simulation of the core ends", "goes on", error.what()});
    }
}

Stop Lockstep::run(const Limits& limits) {
    // A debugger's snapshot may be in the middle of an instruction, where a core cannot start.
    if (!machine_.cpu().between_instructions()) {
        if (const std::optional<Stop> stop = machine_.cpu().step()) {
            return *stop;
        }
    }
    while (early_end_.empty()) {
        if (const std::optional<Stop> stop = machine_.due_stop(limits)) {
            return *stop;
        }
        const std::uint64_t number = machine_.counters().instructions + 1;
        if (!is_synchronised_) {
            first_ = newest_ = number;
            guard([&] { checker_->start(); });
            is_synchronised_ = true;
            continue;
        }
        auto& [step, waiver] = record(number);
        step.run(machine_);
        // An instruction that waits for input has not begun, so the core is not clocked.
        if (!step.stop || step.faults()) {
            newest_ = number;
            waiver = waivers_.empty() ? nullptr : waivers_.match(step);
            guard([this, &made = step] { checker_->check(made); });
        }
        if (observer_ && early_end_.empty()) {
            observer_(step);
        }
        if (step.stop) {
            is_synchronised_ = !step.faults();
            return *step.stop;
        }
    }
    return subleq::CycleEngine(machine_).run(limits);
}

void Lockstep::finish() {
    if (is_synchronised_ && early_end_.empty()) {
        guard([&] { checker_->catch_up(); });
    }
}

std::uint64_t Lockstep::last_agreed() const {
    return early_end_.empty() ? machine_.counters().instructions - checker_->backlog() : agreed_before_end_;
}

std::uint64_t Lockstep::first_shown(std::uint64_t blamed) const {
    return blamed - std::min(blamed - first_, shown_before);
}

void Lockstep::conclude(Difference difference) {
    difference.instruction = difference.instruction != 0 ? difference.instruction : newest_;
    // A core that reports its next PC has had its branches checked already.
    if (difference.instruction > first_ && !core_.has.next_pc) {
        const ModelStep& before = record(difference.instruction - 1).step;
        difference = as_wrong_branch(machine_, *checker_, before, difference).value_or(difference);
    }
    const std::uint64_t blamed = difference.instruction;
    if (difference.is_out_of_reach) {
        early_end_ = difference.what;
    }
    for (std::uint64_t number = first_shown(blamed); number <= blamed && is_synchronised_; ++number) {
        if (const std::string* waiver = record(number).waiver;
            waiver != nullptr && !difference.is_out_of_reach) {
            early_end_ = "a difference is waived: " + *waiver;
            has_used_waiver_ = true;
        }
    }
    if (early_end_.empty()) {
        throw Mismatch(report(difference), blamed, newest_);
    }
    agreed_before_end_ = blamed - 1 - (difference.is_out_of_reach ? checker_->backlog() : 0);
}

std::string Lockstep::report(const Difference& difference) const {
    const std::uint64_t blamed = difference.instruction;
    std::string text = fmt::format("mismatch at clock {}, in instruction {}: {}\n  model: {}\n  core:  {}",
                                   with_commas(checker_->clock()), with_commas(blamed), difference.what,
                                   difference.model, difference.core);
    if (!is_synchronised_) {
        return text;
    }
    const ModelStep& step = record(blamed).step;
    text += "\nthe instruction, as the model ran it:\n";
    text += step.faults() ? "  " + machine_.fault()
                          : subleq::describe_retired(machine_, blamed, step.instruction);
    for (const ModelTransfer& transfer : step.transfers()) {
        const CoreEvent event{0, transfer.address, transfer.data,
                              static_cast<CoreEvent::Kind>(transfer.kind)};
        text += fmt::format("\n{:12}{}", "", describe_event(*checker_, event));
    }
    text += blamed == first_ ? "" : "\nthe instructions before it:";
    for (std::uint64_t number = first_shown(blamed); number < blamed; ++number) {
        text += '\n' + subleq::describe_retired(machine_, number, record(number).step.instruction);
    }
    constexpr std::size_t shown_events = 16;
    const std::vector<CoreEvent> events = checker_->log().last(shown_events);
    text += events.empty() ? "" : "\nthe core's last transfers, by clock:";
    for (const CoreEvent& event : events) {
        text += fmt::format("\n{:>10}  {}", event.clock, describe_event(*checker_, event));
    }
    return difference.advice.empty() ? text : text + '\n' + difference.advice;
}

} // namespace minuend::hdl
