#include "frontend/terminal/interrupts.hpp"

#include "frontend/terminal/raw_terminal.hpp"

#include <atomic>
#include <ctime>

namespace minuend {

namespace {

// Static, because the signal handler uses them.
std::atomic<int> arrived_signal;
std::atomic<std::int64_t> arrived_at_ms;

void on_interrupt(int signal) {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
    if (arrived_signal.exchange(signal) == 0) {
        arrived_at_ms = now_ms;
    } else if (now_ms - arrived_at_ms > 1000) {
        RawTerminal::restore_and_die(signal);
    }
}

} // namespace

SignalHandlers::~SignalHandlers() {
    for (const auto& [signal, action] : previous_) {
        sigaction(signal, &action, nullptr);
    }
}

void SignalHandlers::add(int signal, void (*handler)(int), int flags) {
    struct sigaction previous {};
    sigaction(signal, nullptr, &previous);
    // A shell starts background jobs with SIGINT ignored, but `kill -INT` should still stop them.
    if (previous.sa_handler == SIG_IGN && signal != SIGINT) {
        return;
    }
    struct sigaction action {};
    action.sa_handler = handler;
    action.sa_flags = flags;
    sigfillset(&action.sa_mask);
    sigaction(signal, &action, nullptr);
    previous_.emplace_back(signal, previous);
}

bool SignalHandlers::is_default(int signal) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    return action.sa_handler == SIG_DFL;
}

Interrupts::Interrupts() {
    clear();
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        handlers_.add(signal, on_interrupt);
    }
}

int Interrupts::signal() {
    return arrived_signal;
}

void Interrupts::clear() {
    arrived_signal = 0;
}

} // namespace minuend
