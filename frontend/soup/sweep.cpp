#include "frontend/soup/sweep.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"
#include "frontend/soup/progress.hpp"
#include "frontend/soup/ranks.hpp"
#include "frontend/soup/sweep_worker.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/terminal/wording.hpp"

#include <algorithm>
#include <fmt/core.h>

// Rank 0 leads: it alone touches the summary, and it hands out runs between epochs of its own. A follower
// sends its last row, or nothing, and is told the number of its next run, or nothing when it may leave.

namespace minuend::soup {
namespace {

constexpr unsigned leader_rank = 0;
/// What an interrupted follower sends in place of a row.
constexpr const char* leaving = "leaving";
/// MPI's own waiting would keep a core busy.
constexpr std::chrono::milliseconds mail_period(1);

std::vector<RunKey> list_runs(const Options& options, const Recipe& recipe) {
    const auto seeds = options.seeds.empty() ? std::vector{recipe.seed} : parse_seeds(options.seeds);
    const auto rates =
        options.mutation.empty() ? std::vector{recipe.mutation_threshold} : parse_rates(options.mutation);
    if (seeds.size() * rates.size() > max_sweep_runs) {
        throw Error(fmt::format("a sweep is limited to {} runs", with_commas(max_sweep_runs)));
    }
    std::vector<RunKey> runs;
    for (const std::uint32_t threshold : rates) {
        for (const std::uint64_t seed : seeds) {
            runs.push_back({threshold, seed});
        }
    }
    return runs;
}

struct Sweep {
    const Options& options;
    const std::vector<RunKey>& runs;
    const Ranks& ranks;
    const Interrupts& interrupts;
    const SweepWorker& worker;
};

class Leader {
public:
    explicit Leader(const Sweep& sweep)
        : sweep_(sweep), summary_(SummaryFile::claim(sweep.options.summary, sweep.worker.tag())),
          followers_(sweep.ranks.count() - 1), done_before_(count_done()), done_(done_before_) {}

    void lead() {
        summary_.write();
        try {
            work_until_done();
        } catch (const Error&) {
            summary_.write();
            throw;
        }
        summary_.write();
        status_.clear();
        if (!sweep_.options.quiet) {
            report();
        }
    }

private:
    using Clock = std::chrono::steady_clock;

    std::size_t count_done() const {
        return std::ranges::count_if(sweep_.runs, [&](const RunKey& run) { return summary_.has(run); });
    }

    std::optional<std::size_t> take_run() {
        while (next_ < sweep_.runs.size() && summary_.has(sweep_.runs[next_])) {
            ++next_;
        }
        return next_ == sweep_.runs.size() || sweep_.interrupts.requested() ? std::nullopt
                                                                            : std::optional(next_++);
    }

    void work_until_done() {
        while (const std::optional<std::size_t> number = take_run()) {
            std::optional<Progress> progress;
            record(sweep_.worker
                       .work(sweep_.runs[*number],
                             [&](const Experiment& experiment) {
                                 attend(progress ? &*progress : &progress.emplace(experiment));
                             })
                       .value_or(""));
            attend(nullptr);
        }
        while (followers_ != 0) {
            attend(nullptr);
            std::this_thread::sleep_for(mail_period);
        }
    }

    void record(const std::string& row) {
        if (!row.empty()) {
            summary_.add(row);
            ++done_;
            is_unsaved_ = true;
        }
    }

    void attend(Progress* own_run) {
        while (const std::optional<Ranks::Message> message = sweep_.ranks.receive()) {
            answer(*message);
        }
        // Rewriting a long summary after each of many short runs would take longer than the runs.
        // But a launcher's kill may follow an interruption.
        if (const auto start = Clock::now();
            is_unsaved_ && (start >= next_write_ || sweep_.interrupts.requested())) {
            summary_.write();
            is_unsaved_ = false;
            next_write_ = start + 20 * (Clock::now() - start);
        }
        if (!sweep_.options.quiet && status_.is_due()) {
            const double own_share = own_run != nullptr ? own_run->share().value_or(0) : 0;
            const double share =
                (static_cast<double>(done_) + own_share) / static_cast<double>(sweep_.runs.size());
            status_.show(fmt::format("{} {}/{} runs{}", progress_bar(share), done_, sweep_.runs.size(),
                                     own_run != nullptr ? ", " + own_run->text() : ""));
        }
    }

    void answer(const Ranks::Message& message) {
        const bool is_leaving = message.text == leaving;
        record(is_leaving ? "" : message.text);
        const std::optional<std::size_t> number = is_leaving ? std::nullopt : take_run();
        sweep_.ranks.send(message.from, number ? std::to_string(*number) : "");
        followers_ -= number ? 0 : 1;
    }

    void report() const {
        const auto takeovers =
            std::ranges::count_if(sweep_.runs, [&](const RunKey& run) { return summary_.has_takeover(run); });
        const std::string ranks =
            sweep_.ranks.count() == 1 ? "" : fmt::format(", on {} ranks", sweep_.ranks.count());
        note(fmt::format("'{}' has {} of {} runs ({} new{}); replicators took over in {}",
                         sweep_.options.summary, with_commas(done_), with_commas(sweep_.runs.size()),
                         with_commas(done_ - done_before_), ranks, with_commas(takeovers)));
        if (done_ < sweep_.runs.size()) {
            note("interrupted; the same command does the rest");
        }
    }

    const Sweep& sweep_;
    SummaryFile summary_;
    StatusLine status_;
    unsigned followers_;
    std::size_t done_before_;
    std::size_t done_;
    std::size_t next_ = 0;
    bool is_unsaved_ = false;
    Clock::time_point next_write_;
};

std::string ask_leader(const Ranks& ranks, const std::string& text) {
    ranks.send(leader_rank, text);
    for (;;) {
        if (std::optional<Ranks::Message> reply = ranks.receive()) {
            return std::move(reply->text);
        }
        std::this_thread::sleep_for(mail_period);
    }
}

void follow(const Sweep& sweep) {
    for (std::string order = ask_leader(sweep.ranks, ""); !order.empty();) {
        const auto row = sweep.worker.work(sweep.runs.at(parse_unsigned(order)), [](const Experiment&) {});
        order = ask_leader(sweep.ranks, row.value_or(leaving));
    }
}

/// Ranks on one host divide its cores, unless the launcher has bound each to fewer.
unsigned fair_share_of_cores(const Ranks& ranks) {
    return std::clamp(std::thread::hardware_concurrency() / ranks.count_on_this_host(), 1U,
                      available_cores());
}

} // namespace

int run_sweep(const Options& options, const Setup& setup) {
    const std::vector<RunKey> runs = list_runs(options, setup.start.recipe);
    const Ranks ranks;
    const Interrupts interrupts;
    // A launcher passes this signal on, and does not follow it with a kill as it does SIGTERM.
    SignalHandlers launcher_signals;
    launcher_signals.add(SIGUSR1, [](int) { kill(getpid(), SIGTERM); });
    const SweepWorker worker(options, setup, options.threads.value_or(fair_share_of_cores(ranks)),
                             interrupts);
    const Sweep sweep{options, runs, ranks, interrupts, worker};
    if (ranks.own() == leader_rank) {
        Leader(sweep).lead();
    } else {
        follow(sweep);
    }
    return interrupts.requested() ? interrupts.exit_status() : exit_status::success;
}

} // namespace minuend::soup
