#pragma once

#include "frontend/debugger/core/history.hpp"
#include "frontend/debugger/core/traps.hpp"

namespace minuend::debug {

/// Takes whole lines for the user.
using Say = std::function<void(std::string_view)>;

struct DebuggerOptions {
    static constexpr std::uint64_t default_history_bytes = 512 << 20;

    std::uint64_t history_bytes = default_history_bytes;
    std::uint64_t last_instruction = unlimited; ///< where a recording ends
    std::string why_read_only;                  ///< if not empty, the machine may not be changed
};

/// Moves a machine through time, in either direction. A call such as run() only sets it in motion. Each
/// advance() then does a few milliseconds of the work, so that whoever calls it stays responsive.
class Debugger {
public:
    enum class Progress : std::uint8_t { stopped, running, waiting, resting };

    /// The machine must outlive this. The program's own breakpoints are set.
    Debugger(Machine& machine, DebuggerOptions options, Say say);
    Debugger(const Debugger&) = delete;
    Debugger& operator=(const Debugger&) = delete;
    ~Debugger() { settle_engine(); }

    Inspector& inspector() const { return *inspector_; }
    History& history() { return history_; }
    Traps& traps() { return traps_; }
    /// How the machine's last run ended.
    Stop last_stop() const { return last_stop_; }
    /// Of the last step, if it was made on its own.
    const std::vector<Transfer>& last_transfers() const { return record_.transfers; }
    /// Grows whenever the machine moves or is changed.
    std::uint64_t revision() const { return revision_; }

    // Forwards, heeding the traps.
    void run(std::uint64_t steps = unlimited);
    void run_to(const CodeLocation& place);
    void run_to_next_line();
    /// Back to the last trap, or else to the start of the history.
    void run_back();

    // These ignore the traps.
    void go_to(std::uint64_t step);
    void step_back(std::uint64_t steps);
    void clock(std::uint64_t clocks);
    /// Is done at once.
    void clock_back(std::uint64_t clocks);

    bool is_moving() const { return motion_.kind != Motion::Kind::none; }
    /// Whether the motion is one that advance() can slow down.
    bool is_running_forwards() const { return motion_.kind == Motion::Kind::run; }
    /// A run forwards makes at most `most_steps`. If it throws, the machine has stopped.
    Progress advance(std::uint64_t most_steps = unlimited);
    /// Ends the motion, and says why unless `reason` is empty.
    void stop(std::string_view reason);

    /// Makes a change to the machine part of its history, in place of all that followed this moment.
    /// The input that followed is given again if `keep_input`.
    void change(const std::function<void()>& edit, bool keep_input = true);
    /// Gives the guest text, once it has read all that it read in the history.
    void offer_input(std::string_view text);

private:
    struct Motion {
        enum class Kind : std::uint8_t { none, run, seek, clock, search };

        Kind kind = Kind::none;
        std::uint64_t goal = 0; ///< a step, or for `clock` a cycle
        bool narrates = false;
        std::function<bool()> has_arrived; ///< ends a run early
        std::uint64_t bookmark = 0;        ///< a step shortly before a seek's goal
        std::vector<Hit> hits;             ///< to announce at the end

        // A search goes over the history a stretch at a time, the latest first. `goal` ends the stretch.
        std::uint64_t stretch_start = 0;
        std::uint64_t origin = 0; ///< a hit must lead to a step before this
    };

    void begin(Motion motion);
    void begin_run(std::uint64_t steps, std::function<bool()> has_arrived);
    void begin_seek(std::uint64_t step, std::vector<Hit> hits);
    void rewind(std::uint64_t step);

    void advance_run(std::uint64_t most_steps);
    void advance_clock();
    void advance_seek();
    void advance_search();
    void search_before(std::uint64_t step);
    void keep_latest(std::vector<Hit>& found);
    void finish();
    bool has_ended();
    void require_writable() const;

    void run_slice(std::uint64_t until, const History::Move& move);
    Stop run_engine(const Limits& limits);
    Stop run_checked(std::uint64_t until, std::vector<Hit>& hits);
    Stop clock_once();
    void replay_to(std::uint64_t step, std::uint64_t cycle = unlimited);
    Limits limits_at(std::uint64_t step) const;
    void start_record();
    void settle_engine();

    std::unique_ptr<Inspector> inspector_;
    DebuggerOptions options_;
    Say say_;
    History history_;
    Traps traps_;

    Motion motion_;
    Stop last_stop_ = Stop::limit;
    StepRecord record_;
    std::uint64_t slice_ = 1;
    std::uint64_t revision_ = 0;
    bool engine_is_stale_ = false; ///< the machine has run without it
};

} // namespace minuend::debug
