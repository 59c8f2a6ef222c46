#pragma once

#include "core/error.hpp"
#include "hdl/cosim/checker.hpp"

#include <functional>

namespace minuend::hdl {

/// The core has diverged from the model. The message is a report of several lines.
class Mismatch : public Error {
public:
    Mismatch(const std::string& report, std::uint64_t instruction)
        : Error(report), instruction_(instruction) {}

    /// Counted from 1.
    std::uint64_t instruction() const { return instruction_; }

private:
    std::uint64_t instruction_;
};

/// An engine that runs the model and a core side by side. Only the model accesses the devices, and the core
/// is given the same responses, so live input cannot make them diverge.
class Lockstep : public Engine {
public:
    using Observer = std::function<void(const ModelStep&)>;

    /// `core` must outlive this object. `observer` is called for each instruction that matched.
    Lockstep(subleq::SubleqMachine& machine, Core& core, const CheckOptions& options, Observer observer = {});

    /// Throws Mismatch.
    Stop run(const Limits& limits) override;
    void forget() override { is_synchronised_ = false; }
    /// A device's store does not reset the core, so a core with a stale cache is caught.
    void forget_word(Address /*address*/) override {}

    /// The core's clock count. With the model's timing it is the machine's cycles, plus any jitter and the
    /// clocks of a faulting instruction.
    std::uint64_t clocks() const { return checker_->clock(); }

private:
    static constexpr std::size_t history_length = 8;

    /// Turns whatever the checker or the core throws into a Mismatch.
    template <typename Work>
    void guard(const Work& work);
    Mismatch mismatch(const Difference& difference) const;

    subleq::SubleqMachine& machine_;
    std::unique_ptr<Checker> checker_;
    Observer observer_;
    bool is_synchronised_ = false;
    std::array<ModelStep, history_length> history_; ///< a ring; the one being checked is at `matched_`
    std::uint64_t matched_ = 0;
};

} // namespace minuend::hdl
