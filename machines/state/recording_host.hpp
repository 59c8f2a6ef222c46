#pragma once

#include "core/files.hpp"
#include "machines/state/recording.hpp"

namespace minuend {

/// Forwards to another host, and writes that host's answers to a recording.
class RecordingHost : public Host {
public:
    explicit RecordingHost(Host& source) : source_(source) {}

    /// Creates the file. The machine is ready and has not run.
    void start(const std::string& path, Snapshot metadata, Machine& machine);
    /// Call after each run of the machine. Writes a block at once if there is new input or `urgent` is set,
    /// and otherwise ten times a second, so that little is lost if the process is killed.
    void mark(const Counters& counters, Stop stop, bool urgent = false);
    /// `stop` is what the machine last returned.
    void finish(Machine& machine, Stop stop);

    Input read(Channel channel, const Counters& at) override;
    std::chrono::nanoseconds now(const Counters& at) override;
    void write(std::string_view bytes) override { source_.write(bytes); }
    void log(std::string_view text) override { source_.log(text); }
    bool await_clock(std::chrono::nanoseconds duration) override { return source_.await_clock(duration); }
    bool rest(std::chrono::nanoseconds duration) override { return source_.rest(duration); }
    void play(std::span<const AudioFrame> frames) override { source_.play(frames); }

private:
    void write_block(RunMark mark);

    Host& source_;
    std::optional<OutputFile> file_;
    bool virtual_clock_ = false;
    HostLog log_; ///< holds the events that are not yet in the file
    std::chrono::steady_clock::time_point next_write_;
};

} // namespace minuend
