#include "frontend/run/runner.hpp"

#include "core/cpu_time.hpp"
#include "core/error.hpp"

#include <poll.h>

namespace minuend {

namespace {

// Input and frames are handled between slices. The instruction cap bounds the delay when a guest moves
// from code that is emulated quickly to code that is emulated slowly.
constexpr std::chrono::microseconds slice_time{2000};
constexpr std::uint64_t min_slice_instructions = 1 << 10;
constexpr std::uint64_t max_slice_instructions = 1 << 24;
// Waits are bounded because a signal that arrives just before ppoll() does not interrupt it.
constexpr std::chrono::milliseconds longest_wait{200};

/// Returns true if `input` has something to read.
bool wait_for_descriptors(int input, int window, std::chrono::nanoseconds time) {
    std::array<pollfd, 2> requests{{{input, POLLIN, 0}, {window, POLLIN, 0}}};
    const timespec timeout{0, std::clamp<std::chrono::nanoseconds>(time, {}, longest_wait).count()};
    return ppoll(requests.data(), requests.size(), &timeout, nullptr) > 0 && requests[0].revents != 0;
}

} // namespace

Runner::Runner(Session& session, const RunOptions& options, const std::string& snapshot_path,
               RunExtensionList extensions)
    : session_(session), extensions_(extensions), limits_(options.limits), quiet_(options.quiet),
      slice_instructions_(min_slice_instructions), window_(session, options, snapshot_path, extensions) {
    if (const std::optional<Recording>& recording = session.boot().recording) {
        limits_.instructions = std::min(limits_.instructions, recording->limits().instructions);
    }
}

Ending Runner::run(const Advance& advance) {
    session_.begin();
    if (!quiet_ && !session_.boot().explanation.empty()) {
        note(session_.boot().explanation);
    }
    Advance extended = advance;
    for (const auto& extension : extensions_) {
        extended = [&extension, next = std::move(extended)](const Limits& limits) {
            return extension->advance(limits, next);
        };
    }
    Ending ending;
    try {
        while (step(extended, ending)) {
        }
    } catch (const Error&) {
        ending.interrupted = true;
        ending.failure = std::current_exception();
    }
    status_line_.clear();
    session_.live().release_terminal();
    return ending;
}

void Runner::show_last_frame(const Ending& ending) {
    if (!ending.interrupted && window_.finish()) {
        while (!is_interrupted()) {
            window_.update();
            wait_for_descriptors(-1, window_.descriptor(), window_.next_update() - Clock::now());
        }
    }
}

bool Runner::step(const Advance& advance, Ending& ending) {
    ending.stop = Stop::fault; // Stays, and is recorded, if a device throws.
    ending.stop = run_slice(advance);
    session_.service(ending.stop);
    window_.mark_dirty();

    ReplayHost* replay = session_.replay();
    Clock::time_point deadline;
    switch (ending.stop) {
    case Stop::halted:
    case Stop::fault:
    case Stop::input: return false;
    case Stop::limit: break;
    case Stop::resting:
        // A headless replay does not sleep.
        if (replay == nullptr || window_.is_open()) {
            deadline = session_.live().rest_end();
        }
        break;
    case Stop::waiting:
        if (replay != nullptr && !replay->skip_ahead()) {
            return false;
        }
        if (replay == nullptr && !session_.live().hurry_input()) {
            deadline = Clock::time_point::max();
        }
        break;
    }
    if (limits_.reached_by(session_.machine().counters())) {
        return false;
    }
    if (!quiet_ && status_line_.is_due()) {
        status_line_.show(status_of(extensions_));
    }
    idle_until(deadline);
    ending.interrupted = is_interrupted();
    ending.signal = Interrupts::signal();
    return !ending.interrupted;
}

Stop Runner::run_slice(const Advance& advance) {
    const std::uint64_t before = session_.machine().counters().instructions;
    Limits limits = limits_;
    limits.instructions =
        std::min(limits.instructions, before + std::min(slice_instructions_, unlimited - before));
    limits.slack = limits_.instructions - limits.instructions;
    const std::chrono::nanoseconds start = thread_cpu_time();
    const Stop stop = advance(limits);
    const std::chrono::nanoseconds taken = thread_cpu_time() - start;

    const std::uint64_t done = session_.machine().counters().instructions - before;
    // One slow slice may only mean that the JIT was translating, so the size shrinks by at most this factor.
    constexpr std::int64_t max_shrink = 4;
    if (taken > 2 * slice_time) {
        slice_instructions_ /= std::min<std::int64_t>(max_shrink, taken / slice_time);
        slice_instructions_ = std::max(slice_instructions_, min_slice_instructions);
    } else if (taken < slice_time && done >= slice_instructions_) {
        slice_instructions_ = std::min(2 * slice_instructions_, max_slice_instructions);
    }
    return stop;
}

void Runner::idle_until(Clock::time_point deadline) {
    while (!is_interrupted()) {
        if (window_.update()) {
            deadline = {};
        }
        const bool paused = window_.is_paused();
        const Clock::time_point now = Clock::now();
        if (is_interrupted() || (!paused && now >= deadline)) {
            return;
        }
        const Clock::time_point wake =
            paused ? window_.next_update() : std::min(deadline, window_.next_update());
        const int input = paused ? -1 : session_.live().descriptor();
        if (wait_for_descriptors(input, window_.descriptor(), wake - now)) {
            session_.live().stop_listening();
            deadline = {};
        }
    }
}

} // namespace minuend
