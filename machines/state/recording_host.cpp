#include "machines/state/recording_host.hpp"

#include <utility>

namespace minuend {

void RecordingHost::start(const std::string& path, Snapshot outline, Machine& machine) {
    virtual_clock_ = outline.host.virtual_clock;
    RunMark mark{machine.counters()};
    OutputFile file(path, OutputFile::Mode::growing);
    file.write(Recording::format.header());
    append_block(file, [&](Archive& archive) {
        serialize_live(archive, outline, machine);
        archive(mark);
    });
    file.flush();
    file_ = std::move(file);
}

void RecordingHost::mark(const Counters& counters, Stop stop, bool urgent) {
    const bool has_input = unwritten_.size() != unwritten_.clock.size();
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
    // After a failure the file stays as it is: whatever followed a gap would replay wrongly.
    OutputFile file = std::move(*file_);
    file_.reset();
    append_block(file, [&](Archive& archive) { archive(unwritten_, mark); });
    file.flush();
    file_ = std::move(file);
    unwritten_ = {};
    next_write_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
}

Input RecordingHost::read(Channel channel, const Counters& at) {
    const Input input = source_.read(channel, at);
    const auto index = static_cast<std::size_t>(channel);
    const bool ended = input.status == Input::Status::ended;
    if (input.status == Input::Status::ready) {
        unwritten_.channels[index].push_back({at.instructions, input.value});
    } else if (std::exchange(ended_[index], ended) != ended) {
        unwritten_.channels[index].push_back(
            {at.instructions, ended ? HostEvents::now_ended : HostEvents::now_pending});
    }
    return input;
}

std::chrono::nanoseconds RecordingHost::now(const Counters& at) {
    const std::chrono::nanoseconds time = source_.now(at);
    if (virtual_clock_) {
        return time;
    }
    if (std::exchange(reading_instruction_, at.instructions) != at.instructions) {
        unrecorded_readings_ = 0;
    }
    // A guest may read the clock millions of times a second, so it is shown one that ticks more slowly.
    if (reading_ && time >= *reading_ && time - *reading_ < std::chrono::milliseconds(1)) {
        ++unrecorded_readings_;
        return *reading_;
    }
    // A replay takes one event a reading, and so would give the new time too early without these.
    if (reading_) {
        unwritten_.clock.insert(unwritten_.clock.end(), std::exchange(unrecorded_readings_, 0),
                                {at.instructions, reading_->count()});
    }
    unwritten_.clock.push_back({at.instructions, time.count()});
    reading_ = time;
    return time;
}

} // namespace minuend
