#pragma once

#include "core/io/file_uses.hpp"
#include "frontend/cli/command.hpp"
#include "machines/soup/checkpoint.hpp"

namespace minuend::soup {

/// The flags of `minuend soup`. A value that is not given comes from the checkpoint, or else from the
/// defaults.
struct Options {
    std::string machine;
    std::vector<std::string> overrides;
    std::optional<std::uint64_t> programs;
    std::string grid;
    std::optional<std::uint64_t> seed;
    std::string mutation;
    std::string plant;
    std::optional<std::uint64_t> copies;
    bool zero_start = false;
    std::string order;
    std::string pattern;
    std::optional<std::uint64_t> reset_every;

    std::optional<std::uint64_t> epochs;
    std::optional<std::uint64_t> log_every;
    bool count_replicators = false;
    std::optional<double> takeover_entropy;
    bool stop_at_takeover = false;
    std::optional<double> stop_below_bpb;
    std::optional<std::uint64_t> stop_at_replicators;

    std::string log;
    std::string dump;
    std::string frames;
    std::string save;
    std::optional<std::uint64_t> save_every;
    std::string restore;
    std::uint64_t top = 3;

    std::string seeds;
    std::string summary;
    bool keep_soups = false;

    std::optional<std::uint64_t> threads;
    std::string kernel;
    bool headless = false;
    bool quiet = false;

    std::vector<Option> describe();
    /// Throws an Error for flags that contradict each other or make no sense.
    void check() const;
    std::vector<FileUse> named_files() const;
    bool is_sweep() const { return !summary.empty(); }
};

inline constexpr std::uint64_t max_sweep_runs = 1'000'000;

/// "1-3,7" as 1, 2, 3, 7.
std::vector<std::uint64_t> parse_seeds(std::string_view text);
/// "0,0.001,1/4096" as thresholds.
std::vector<std::uint32_t> parse_rates(std::string_view text);
/// "240x135" as its width and height.
std::pair<std::uint64_t, std::uint64_t> parse_grid(std::string_view text);

std::vector<std::string_view> split(std::string_view text, char separator);

/// What an Experiment starts from.
struct InitialState {
    Checkpoint start;
    Bytes plant;
};

/// Reads the files that the options name, and applies the flags to the checkpoint or the defaults.
InitialState load_initial_state(const Registry& registry, const Options& options);

// The two modes of `minuend soup`. Each returns the exit status.

/// Runs one soup, with its window and its output files.
int run_single(const Options& options, InitialState initial);
/// Runs each seed at each mutation rate, skipping the runs that the summary has. MPI ranks share the runs.
int run_sweep(const Options& options, const InitialState& initial);

} // namespace minuend::soup
