#pragma once

#include "core/error.hpp"
#include "hdl/cosim/checker.hpp"
#include "hdl/cosim/waivers.hpp"

#include <functional>

namespace minuend::hdl {

/// The core has diverged from the model. The message is a report of several lines.
class Mismatch : public Error {
public:
    Mismatch(const std::string& report, std::uint64_t instruction, std::uint64_t noticed_in)
        : Error(report), instruction_(instruction), noticed_in_(noticed_in) {}

    /// The one that is blamed, counted from 1.
    std::uint64_t instruction() const { return instruction_; }
    /// The model's last instruction. A run that is limited to it still fails.
    std::uint64_t noticed_in() const { return noticed_in_; }

private:
    std::uint64_t instruction_;
    std::uint64_t noticed_in_;
};

/// An engine that runs the model and a core side by side. Only the model accesses the devices, and the core
/// is given the same responses, so live input cannot make them diverge.
class Lockstep : public Engine {
public:
    using Observer = std::function<void(const ModelStep&)>;

    /// `core` must outlive this object. `observer` is called for each instruction that has not mismatched.
    Lockstep(subleq::SubleqMachine& machine, Core& core, const CheckOptions& options, Observer observer = {});

    /// Throws Mismatch.
    Stop run(const Limits& limits) override;
    /// Call it after the last run(), as a bound core is some instructions behind the model. Throws Mismatch.
    void finish();
    void forget() override { is_synchronised_ = false; }
    /// A device's store does not reset the core, so a core with a stale cache is caught.
    void forget_word(Address /*address*/) override {}

    /// The core's clock count. With the model's timing it is the machine's cycles, plus any jitter and the
    /// clocks of a faulting instruction.
    std::uint64_t clocks() const { return checker_->clock(); }
    /// The number of the last instruction on which the core has agreed.
    std::uint64_t last_agreed() const;
    /// Why the model has gone on alone, as after a waived difference; empty if it has not.
    const std::string& early_end() const { return early_end_; }
    bool has_used_waiver() const { return has_used_waiver_; }

private:
    /// A report shows this many instructions before the one that it blames, and a waiver covers them all.
    static constexpr std::uint64_t shown_before = 7;

    struct Record {
        ModelStep step;
        const std::string* waiver = nullptr;
    };

    /// Handles whatever the checker or the core throws.
    template <typename Work>
    void guard(const Work& work);
    /// Ends the comparison if the difference is waived or out of the core's reach, and otherwise throws.
    void conclude(Difference difference);
    std::string report(const Difference& difference) const;
    Record& record(std::uint64_t number) { return history_[number & history_mask_]; }
    const Record& record(std::uint64_t number) const { return history_[number & history_mask_]; }
    std::uint64_t first_shown(std::uint64_t blamed) const;

    subleq::SubleqMachine& machine_;
    const Core& core_;
    std::unique_ptr<Checker> checker_;
    Waivers waivers_;
    Observer observer_;
    bool is_synchronised_ = false;
    std::vector<Record> history_; ///< a ring, indexed by the instruction's number
    std::uint64_t history_mask_;
    std::uint64_t first_ = 0;  ///< the first instruction since the core's reset
    std::uint64_t newest_ = 0; ///< the last that the checker was given
    std::string early_end_;
    bool has_used_waiver_ = false;
    std::uint64_t agreed_before_end_ = 0;
};

} // namespace minuend::hdl
