#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/soup/log_file.hpp"
#include "frontend/soup/mpi_world.hpp"
#include "frontend/soup/options.hpp"
#include "frontend/soup/progress.hpp"
#include "frontend/soup/summary_file.hpp"
#include "frontend/terminal/interrupts.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/terminal/wording.hpp"

#include <algorithm>
#include <cstdio>
#include <fmt/core.h>

// Rank 0 is the coordinator: only it writes the summary, and it assigns runs between its own epochs. Each
// other rank sends the row of its last run (at first, an empty message), and gets the index of its next run,
// or an empty message when there is none.

namespace minuend::soup {
namespace {

constexpr unsigned coordinator_rank = 0;
/// Sent in place of a row by a rank that was interrupted.
constexpr const char* interrupted_message = "leaving";
/// Messages are polled for, because MPI's blocking calls spin.
constexpr std::chrono::milliseconds message_poll_period(1);

std::vector<RunKey> list_runs(const Options& options, const SoupConfig& config) {
    const auto seeds = options.seeds.empty() ? std::vector{config.seed} : parse_seeds(options.seeds);
    const auto rates =
        options.mutation.empty() ? std::vector{config.mutation_threshold} : parse_rates(options.mutation);
    refuse_if(seeds.size() * rates.size() > max_sweep_runs, "a sweep is limited to {} runs",
              with_commas(max_sweep_runs));
    std::vector<RunKey> runs;
    for (const std::uint32_t threshold : rates) {
        for (const std::uint64_t seed : seeds) {
            runs.push_back({threshold, seed});
        }
    }
    return runs;
}

/// What every rank knows of a sweep.
struct Sweep {
    using Clock = std::chrono::steady_clock;

    const Options& options;
    const InitialState& initial;
    const std::vector<RunKey> runs = list_runs(options, initial.start.config);
    const std::string tag = settings_tag(initial.start, initial.plant);
    const MpiWorld ranks{};
    const Interrupts interrupts{};

    /// Does one run, keeping its log and checkpoint in a folder beside the summary. Returns its row of the
    /// summary, or an empty string if it was interrupted.
    std::string execute(const RunKey& run, const std::function<void(const Experiment&)>& after_epoch) const {
        const std::string folder = options.summary + ".runs";
        prepare_folder(folder);
        const std::string stem =
            fmt::format("{}/seed-{}-mutation-{}", folder, run.seed, rate_text(run.mutation_threshold));
        const std::string checkpoint_path = fmt::format("{}-{}.checkpoint", stem, tag);
        Checkpoint start = starting_point(run, checkpoint_path);
        LogFile log(stem + ".csv", start);
        Experiment experiment(std::move(start), initial.plant, {threads(), options.kernel},
                              {[&](const Measurement& row, const Bytes&) { log.add(row); }});
        const auto save = [&] { write_file(checkpoint_path, encode_checkpoint(experiment.checkpoint())); };

        for (auto last_save = Clock::now(); !experiment.stop_reason() && !interrupts.requested();) {
            experiment.advance();
            if (options.save_every ? experiment.soup().epochs() % *options.save_every == 0
                                   : Clock::now() - last_save >= std::chrono::minutes(1)) {
                save();
                last_save = Clock::now();
            }
            after_epoch(experiment);
        }
        if (!experiment.stop_reason() || options.keep_soups) {
            save();
        } else {
            std::remove(checkpoint_path.c_str());
        }
        return experiment.stop_reason() ? summary_row(experiment, tag) : "";
    }

    Checkpoint starting_point(const RunKey& run, const std::string& checkpoint_path) const {
        if (file_exists(checkpoint_path)) {
            try {
                return read_checkpoint(checkpoint_path);
            } catch (const Error& error) {
                note(fmt::format("{}; starting that run afresh", error.what()));
            }
        }
        Checkpoint start = initial.start;
        start.config.seed = run.seed;
        start.config.mutation_threshold = run.mutation_threshold;
        return start;
    }

    /// Ranks on one host divide its cores, unless the launcher has bound each to fewer.
    unsigned threads() const {
        const unsigned share = std::thread::hardware_concurrency() / ranks.count_on_this_host();
        return options.threads.value_or(std::clamp(share, 1U, available_cores()));
    }
};

/// Rank 0's side of a sweep.
class Coordinator {
public:
    explicit Coordinator(const Sweep& sweep)
        : sweep_(sweep), summary_(SummaryFile::claim(sweep.options.summary, sweep.tag)),
          busy_workers_(sweep.ranks.count() - 1),
          done_before_(
              std::ranges::count_if(sweep.runs, [&](const RunKey& run) { return summary_.has(run); })),
          done_(done_before_) {}

    void run() {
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
    using Clock = Sweep::Clock;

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
            record(sweep_.execute(sweep_.runs[*number], [&](const Experiment& experiment) {
                poll(progress ? &*progress : &progress.emplace(experiment));
            }));
            poll(nullptr);
        }
        while (busy_workers_ != 0) {
            poll(nullptr);
            std::this_thread::sleep_for(message_poll_period);
        }
    }

    void record(const std::string& row) {
        if (!row.empty()) {
            summary_.add(row);
            ++done_;
            is_unsaved_ = true;
        }
    }

    void poll(Progress* own_run) {
        while (const std::optional<MpiWorld::Message> message = sweep_.ranks.receive()) {
            answer(*message);
        }
        // Rewriting the summary is limited to 5% of the time, which matters for many short runs. After an
        // interruption it is written at once, since the launcher may kill the process.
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

    void answer(const MpiWorld::Message& message) {
        const bool is_interrupted = message.text == interrupted_message;
        record(is_interrupted ? "" : message.text);
        const std::optional<std::size_t> number = is_interrupted ? std::nullopt : take_run();
        sweep_.ranks.send(message.from, number ? std::to_string(*number) : "");
        busy_workers_ -= number ? 0 : 1;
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
    unsigned busy_workers_;
    std::size_t done_before_;
    std::size_t done_;
    std::size_t next_ = 0;
    bool is_unsaved_ = false;
    Clock::time_point next_write_;
};

std::string ask_coordinator(const MpiWorld& ranks, const std::string& text) {
    ranks.send(coordinator_rank, text);
    for (;;) {
        if (std::optional<MpiWorld::Message> reply = ranks.receive()) {
            return std::move(reply->text);
        }
        std::this_thread::sleep_for(message_poll_period);
    }
}

void work_for_coordinator(const Sweep& sweep) {
    for (std::string reply = ask_coordinator(sweep.ranks, ""); !reply.empty();) {
        const std::string row = sweep.execute(sweep.runs.at(parse_unsigned(reply)), [](const Experiment&) {});
        reply = ask_coordinator(sweep.ranks, row.empty() ? interrupted_message : row);
    }
}

} // namespace

int run_sweep(const Options& options, const InitialState& initial) {
    const Sweep sweep{options, initial};
    // A launcher forwards SIGUSR1 to the ranks without then killing them, as it does after SIGTERM.
    SignalHandlers launcher_signals;
    launcher_signals.add(SIGUSR1, [](int) { kill(getpid(), SIGTERM); });
    if (sweep.ranks.rank() == coordinator_rank) {
        Coordinator(sweep).run();
    } else {
        work_for_coordinator(sweep);
    }
    return sweep.interrupts.requested() ? sweep.interrupts.exit_status() : exit_status::success;
}

} // namespace minuend::soup
