#pragma once

#include "core/io/descriptor.hpp"

#include <chrono>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace minuend::test {

/// The default timeout of every wait. It is long because the host may be busy.
inline constexpr std::chrono::seconds patience{60};

/// Tries `condition` until it holds; false if it never does.
bool eventually(const std::function<bool()>& condition, std::chrono::milliseconds limit = patience);

struct ProcessOptions {
    std::string folder; ///< the working folder; if empty, the test's own
    std::string input;  ///< sent to stdin at the start
    /// "NAME=value" sets a variable and "NAME" removes it. A process has no display unless given one here.
    std::vector<std::string> environment;
    bool terminal = false;            ///< stdin, stdout and stderr are one pty, whose text all goes to `out`
    std::uint64_t max_file_bytes = 0; ///< if not 0, writing past this fails as on a full disk
    std::uint64_t max_memory_bytes = 0; ///< if not 0, a cap on address space; no sanitizer runs under one
};

struct Outcome {
    int status = 0; ///< the exit status, or minus the signal that killed it
    std::string out;
    std::string err;
    double cpu_seconds = 0;
    std::uint64_t peak_resident_bytes = 0;
};

/// A child process, killed at the end of the test if it is still there.
class Process {
public:
    /// `command[0]` is looked up in PATH.
    explicit Process(const std::vector<std::string>& command, const ProcessOptions& options = {});
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    int id() const { return id_; }
    void send(std::string_view text);
    /// Closes stdin; on a terminal, types Ctrl-D.
    void end_input();
    /// Stops reading its stdout, as `head` would.
    void close_output() { out_.close(); }
    void signal(int number) const;

    /// Waits for `text`, after whatever the last successful call matched. False if it never comes.
    bool expect(std::string_view text);
    /// Waits until stderr holds `text` anywhere.
    bool expect_error(std::string_view text);
    /// What it has written so far.
    const std::string& out();
    const std::string& err();
    /// Whether its terminal has line editing and echo off.
    bool terminal_is_raw() const;
    bool is_running();
    /// The CPU time of all its threads so far.
    double cpu_seconds() const;
    /// The CPU time of each thread so far, starting with the main thread.
    std::vector<double> thread_cpu_seconds() const;
    /// Its CPU time while the test spins for `seconds` of CPU time. Unlike a sleep, this scales with load.
    double cpu_seconds_beside(double seconds) const;
    /// Whether its main thread is blocked.
    bool is_asleep() const;

    /// Waits for its end. Throws if that takes longer than `limit`.
    Outcome wait(std::chrono::milliseconds limit = patience);

private:
    /// Writes pending input and reads output, waiting at most `milliseconds`. False if nothing was read.
    bool pump(int milliseconds);
    bool pump_until(const std::function<bool()>& condition, std::chrono::milliseconds limit = patience);

    int id_ = -1;
    bool running_ = true;
    Descriptor in_;
    Descriptor out_;
    Descriptor err_;
    Descriptor terminal_;
    std::string unsent_;
    bool ending_input_ = false;
    std::size_t matched_ = 0;
    Outcome outcome_;
};

/// The built `minuend`, followed by these arguments.
std::vector<std::string> minuend_command(std::vector<std::string> arguments);
/// Runs to the end, with stdin closed after `options.input`.
Outcome run_process(const std::vector<std::string>& command, const ProcessOptions& options = {});
Outcome run_minuend(std::vector<std::string> arguments, const ProcessOptions& options = {});

} // namespace minuend::test
