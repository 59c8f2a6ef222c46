#pragma once

#include "core/error.hpp"
#include "hdl/cosim/checker.hpp"

#include <functional>

namespace minuend::hdl {

/// The core and the model have parted. The message is a report of several lines.
class Mismatch : public Error {
public:
    Mismatch(const std::string& report, std::uint64_t instruction)
        : Error(report), instruction_(instruction) {}

    /// Counted from 1.
    std::uint64_t instruction() const { return instruction_; }

private:
    std::uint64_t instruction_;
};

/// An engine that runs the model and a core side by side. Only the model touches the devices. The core
/// gets the same answers for as long as it asks the same questions, so live input cannot part them.
class Lockstep : public Engine {
public:
    using Observer = std::function<void(const ModelStep&)>;

    /// The core must outlive this. `observer` sees each instruction on which both have agreed.
    Lockstep(subleq::SubleqMachine& machine, Core& core, const CheckOptions& options, Observer observer = {});

    /// Throws Mismatch.
    Stop run(const Limits& limits) override;
    void forget() override { is_in_step_ = false; }

    /// The core's count. With the model's timing it is `cycles`, plus any jitter and a faulting
    /// instruction's.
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
    bool is_in_step_ = false;
    std::array<ModelStep, history_length> history_; ///< a ring; the one being checked is at `agreed_`
    std::uint64_t agreed_ = 0;
};

} // namespace minuend::hdl
