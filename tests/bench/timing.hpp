#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace minuend::bench {

enum class Clock : std::uint8_t {
    cpu,  ///< user and system time of all threads; other load on the host hardly changes it
    wall, ///< for work that is spread over threads
};

/// The seconds that `work` takes in this process.
double seconds_of(const std::function<void()>& work, Clock clock = Clock::cpu);

/// The least of `repeats` results. `attempt` sets up, times what matters, and returns the seconds.
double best_of(unsigned repeats, const std::function<double()>& attempt);

struct ChildCommand {
    std::vector<std::string> words; ///< the program, by path or on PATH, and its arguments
    std::string input_path = "/dev/null";
    std::string folder; ///< to run in; empty for the present one
    Clock clock = Clock::cpu;
    bool must_succeed = true; ///< throw, with its stderr, unless it exits with status 0
};

struct ChildRun {
    double seconds = 0;
    int status = 0; ///< 128 plus the signal's number if one ended it
    std::string output;
    std::string errors;
    std::uint64_t peak_memory_bytes = 0;
};

/// The fastest of `repeats` runs, start-up included.
ChildRun run_child(const ChildCommand& command, unsigned repeats = 1);

} // namespace minuend::bench
