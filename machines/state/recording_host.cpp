#include "machines/state/recording_host.hpp"

namespace minuend {

void RecordingHost::start(const std::string& path, Snapshot metadata, Machine& machine) {
    virtual_clock_ = metadata.host.virtual_clock;
    RunMark mark{machine.counters()};
    OutputFile file(path, OutputFile::Mode::growing);
    file.write(Recording::format.header());
    append_block(file, [&](Archive& archive) {
        serialize_live(archive, metadata, machine);
        archive(mark);
    });
    file.flush();
    file_ = std::move(file);
}

void RecordingHost::mark(const Counters& counters, Stop stop, bool urgent) {
    const bool has_input = log_.events().size() != log_.events().clock.size();
    if (urgent || has_input || stop == Stop::waiting || std::chrono::steady_clock::now() >= next_write_) {
        write_block({counters, stop});
    }
}

void RecordingHost::finish(Machine& machine, Stop stop) {
    write_block({machine.counters(), stop, true, state_checksum(machine)});
    if (file_) {
        file_->commit();
    }
}

void RecordingHost::write_block(RunMark mark) {
    if (!file_) {
        return;
    }
    // If the write fails, file_ stays empty: blocks after a gap would replay wrongly.
    OutputFile file = std::move(*file_);
    file_.reset();
    HostEvents events = log_.take_events();
    append_block(file, [&](Archive& archive) { archive(events, mark); });
    file.flush();
    file_ = std::move(file);
    next_write_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
}

Input RecordingHost::read(Channel channel, const Counters& at) {
    const Input input = source_.read(channel, at);
    log_.record(channel, input, at.instructions);
    return input;
}

std::chrono::nanoseconds RecordingHost::now(const Counters& at) {
    const std::chrono::nanoseconds time = source_.now(at);
    return virtual_clock_ ? time : log_.record_time(time, at.instructions);
}

} // namespace minuend
