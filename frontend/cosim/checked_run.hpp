#pragma once

#include "frontend/run/ending.hpp"
#include "hdl/cosim/neighbours.hpp"

namespace minuend {

/// Runs a session's machine in lockstep with a core, for `cosim` and `run --core`.
class CheckedRun {
public:
    /// Call it before the session takes `boot`, as the program is kept to explain a mismatch.
    CheckedRun(const Boot& boot, hdl::CheckOptions options);
    ~CheckedRun();

    /// Replaces the session's engine. `core` is one that `make_core` has made; by default, a new one.
    void attach(Session& session, hdl::CoreMaker make_core, hdl::Core* core = nullptr);
    /// Lets the core catch up, and prints a mismatch, or how much was left unchecked. True if the core has
    /// agreed. Otherwise `ending` has the mismatch as its failure.
    bool conclude(Ending& ending);

    std::uint64_t agreed_instructions() const { return lockstep_->last_agreed() - start_.instructions; }
    std::uint64_t clocks() const { return lockstep_->clocks() - start_.cycles; }

private:
    class InputTap;

    void report(const hdl::Mismatch& mismatch) const;

    hdl::RepeatableRun run_;
    bool is_repeatable_;
    Session* session_ = nullptr;
    hdl::CoreMaker make_core_ = nullptr;
    std::unique_ptr<hdl::Core> own_core_;
    std::unique_ptr<InputTap> tap_;
    hdl::Lockstep* lockstep_ = nullptr;
    Counters start_;
};

/// "only the first 5 of 12 instructions were checked: ...", or nothing if all were.
std::string describe_unchecked(const hdl::Lockstep& lockstep, const Machine& machine);

} // namespace minuend
