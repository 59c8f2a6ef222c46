#include "tests/bench/timing.hpp"

#include "core/error.hpp"
#include "tests/support/paths.hpp"

#include <algorithm>
#include <ctime>
#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

namespace minuend::bench {

namespace {

double now(Clock clock) {
    timespec time{};
    clock_gettime(clock == Clock::cpu ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC, &time);
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

double to_seconds(const timeval& time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) * 1e-6;
}

pid_t spawn(const ChildCommand& command, const test::Scratch& scratch) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    constexpr int to_write = O_WRONLY | O_CREAT;
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, command.input_path.c_str(), O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, scratch.path("out").c_str(), to_write, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, scratch.path("err").c_str(), to_write, 0600);
    if (!command.folder.empty()) {
        posix_spawn_file_actions_addchdir_np(&actions, command.folder.c_str());
    }
    std::vector<std::string> words = command.words;
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });

    pid_t child = 0;
    const int failure = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure != 0) {
        throw Error(fmt::format("cannot run {}: {}", words[0], std::generic_category().message(failure)));
    }
    return child;
}

ChildRun run_child_once(const ChildCommand& command) {
    const test::Scratch scratch;
    const double start = now(Clock::wall);
    int status = 0;
    rusage usage{};
    if (wait4(spawn(command, scratch), &status, 0, &usage) < 0) {
        throw Error("lost track of " + command.words[0]);
    }
    const double elapsed = now(Clock::wall) - start;
    ChildRun run{
        .seconds =
            command.clock == Clock::wall ? elapsed : to_seconds(usage.ru_utime) + to_seconds(usage.ru_stime),
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
        .output = scratch.read("out"),
        .errors = scratch.read("err"),
        .peak_memory_bytes = static_cast<std::uint64_t>(usage.ru_maxrss) * 1024,
    };
    if (command.must_succeed && run.status != 0) {
        throw Error(fmt::format("{} ended with status {}\n{}", command.words[0], run.status, run.errors));
    }
    return run;
}

} // namespace

double seconds_of(const std::function<void()>& work, Clock clock) {
    const double start = now(clock);
    work();
    return now(clock) - start;
}

double best_of(unsigned repeats, const std::function<double()>& attempt) {
    double best = attempt();
    for (unsigned done = 1; done < repeats; ++done) {
        best = std::min(best, attempt());
    }
    return best;
}

ChildRun run_child(const ChildCommand& command, unsigned repeats) {
    ChildRun best = run_child_once(command);
    for (unsigned done = 1; done < repeats; ++done) {
        ChildRun run = run_child_once(command);
        if (run.seconds < best.seconds) {
            best = std::move(run);
        }
    }
    return best;
}

} // namespace minuend::bench
