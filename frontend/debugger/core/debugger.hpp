#pragma once

#include "frontend/debugger/core/breakpoints.hpp"
#include "frontend/debugger/core/history.hpp"

namespace minuend::debug {

/// Receives the debugger's messages, as whole lines.
using TextSink = std::function<void(std::string_view)>;

struct DebuggerOptions {
    static constexpr std::uint64_t default_history_bytes = 512 << 20;

    std::uint64_t history_bytes = default_history_bytes;
    std::uint64_t last_instruction = unlimited; ///< where a recording ends
    std::string why_read_only;                  ///< if not empty, the machine may not be changed
};

/// Runs a machine forwards and backwards, with breakpoints. A call such as run() only starts an operation.
/// Each advance() then does a few milliseconds of it, so that the user interface stays responsive.
class Debugger {
public:
    enum class Progress : std::uint8_t { stopped, running, waiting, resting };

    /// The inspector's machine must outlive this. Sets the breakpoints that the program's source asks for.
    Debugger(std::unique_ptr<Inspector> inspector, DebuggerOptions options, TextSink print);
    Debugger(const Debugger&) = delete;
    Debugger& operator=(const Debugger&) = delete;
    ~Debugger() { sync_engine(); }

    Inspector& inspector() const { return *inspector_; }
    History& history() { return history_; }
    BreakpointSet& breakpoints() { return breakpoints_; }
    /// How the machine's last run ended.
    Stop last_stop() const { return last_stop_; }
    /// Empty if the engine ran the last step.
    const std::vector<Transfer>& last_transfers() const { return record_.transfers; }
    /// Increases whenever the machine runs or is changed.
    std::uint64_t revision() const { return revision_; }

    // These stop at breakpoints.
    void run(std::uint64_t steps = unlimited);
    void run_to(const CodeLocation& place);
    void run_to_next_line();
    /// Runs back to the previous hit, or else to the start of the history.
    void run_back();

    // These ignore breakpoints.
    void go_to(std::uint64_t step);
    void step_back(std::uint64_t steps);
    void clock(std::uint64_t clocks);
    /// Moves the machine before it returns.
    void clock_back(std::uint64_t clocks);

    bool is_active() const { return operation_.kind != Operation::Kind::none; }
    /// Whether the operation is a run, whose speed advance() can limit.
    bool is_running_forwards() const { return operation_.kind == Operation::Kind::run; }
    /// A run makes at most `max_steps`. An exception ends the operation.
    Progress advance(std::uint64_t max_steps = unlimited);
    /// Ends the operation, and prints `reason` unless it is empty.
    void stop(std::string_view reason);

    /// Applies `edit` and discards the history after this moment. If `keep_input`, the input in the discarded
    /// part is queued again.
    void change(const std::function<void()>& edit, bool keep_input = true);
    /// Queues input for the guest, to follow the input that is in the history.
    void offer_input(std::string_view text);

private:
    struct Operation {
        enum class Kind : std::uint8_t { none, run, seek, clock, search };

        Kind kind = Kind::none;
        std::uint64_t target = 0;        ///< a step, or for `clock` a cycle
        bool is_traced = false;          ///< prints each step
        std::function<bool()> is_done;   ///< ends a run early
        std::uint64_t checkpoint_at = 0; ///< a step shortly before a seek's target
        std::vector<Hit> hits;           ///< reported when the operation ends

        // A reverse search replays one interval between checkpoints at a time, the latest first. `target` is
        // the interval's end.
        std::uint64_t interval_start = 0;
        std::uint64_t origin = 0; ///< only hits that stop before this step count
    };

    void begin(Operation operation);
    void begin_seek(std::uint64_t step, std::vector<Hit> hits);
    /// Restores the checkpoint before `step`, if `restores`, and forgets how the last step ended.
    void rewind(std::uint64_t step, bool restores = true);
    void return_to(std::uint64_t step);

    void advance_run(std::uint64_t max_steps);
    void advance_clock();
    void advance_seek();
    void advance_search();
    void search_before(std::uint64_t step);
    void keep_latest(std::vector<Hit>& found);
    void finish();
    bool has_ended();
    void require_writable() const;

    void run_slice(std::uint64_t until, const History::RunFunction& slice);
    Stop run_engine(const Limits& limits);
    Stop run_checked(std::uint64_t until, std::vector<Hit>& hits);
    Stop clock_once();
    void replay_to(std::uint64_t step, std::uint64_t cycle = unlimited);
    Limits limits_at(std::uint64_t step) const;
    void start_record();
    void sync_engine();

    std::unique_ptr<Inspector> inspector_;
    DebuggerOptions options_;
    TextSink print_;
    History history_;
    BreakpointSet breakpoints_;

    Operation operation_;
    Stop last_stop_ = Stop::limit;
    StepRecord record_;
    std::uint64_t slice_ = 1;
    std::uint64_t revision_ = 0;
    bool engine_is_stale_ = false; ///< the machine has run without the engine, whose caches must be dropped
};

} // namespace minuend::debug
