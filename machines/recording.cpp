#include "machines/recording.hpp"

#include "core/compression.hpp"
#include "core/files.hpp"

namespace minuend {

namespace {

/// Carries the differences between neighbours, which compress far better than the values.
void serialize_stream(Archive& archive, HostEvents::Stream& stream) {
    std::vector<std::array<std::uint64_t, 2>> steps;
    std::uint64_t instruction = 0;
    std::uint64_t value = 0;
    if (!archive.is_loading()) {
        for (const HostEvents::Event& event : stream) {
            steps.push_back(
                {event.instruction - instruction, static_cast<std::uint64_t>(event.value) - value});
            instruction = event.instruction;
            value = static_cast<std::uint64_t>(event.value);
        }
    }
    archive(steps);
    if (archive.is_loading()) {
        for (const auto& [instruction_step, value_step] : steps) {
            instruction += instruction_step;
            value += value_step;
            stream.push_back({instruction, static_cast<std::int64_t>(value)});
        }
    }
}

} // namespace

std::size_t HostEvents::size() const {
    return channels[0].size() + channels[1].size() + channels[2].size() + clock.size();
}

void HostEvents::serialize(Archive& archive) {
    for (Stream& channel : channels) {
        serialize_stream(archive, channel);
    }
    serialize_stream(archive, clock);
}

void RunMark::serialize(Archive& archive) {
    archive(counters.instructions, counters.cycles, stop, has_checksum, state_checksum);
    archive.require(stop <= Stop::resting && counters.instructions < unlimited, "the end of the run");
}

Limits Recording::limits() const {
    // An instruction that faults or lacks input is not counted, yet a replay must attempt it.
    const bool attempted_more = end.stop != Stop::limit && end.stop != Stop::resting;
    return {end.counters.instructions + (attempted_more ? 1 : 0)};
}

bool Recording::agrees_with(Machine& machine) const {
    return machine.counters() == end.counters &&
           (!end.has_checksum || checksum(save_state(machine)) == end.state_checksum);
}

Recording decode_recording(std::span<const std::uint8_t> file, const std::string& name) {
    Recording recording;
    BlockReader reader(Recording::format, file, name);
    reader.read([&](Archive& archive) { archive(recording.start, recording.end); });
    while (reader.try_read([&](Archive& archive) { archive(recording.events, recording.end); })) {
        if (recording.events.size() > Recording::max_events) {
            reader.fail("is too large: the limit is 100 million events");
        }
    }
    return recording;
}

Recording read_recording(const std::string& path) {
    return decode_recording(read_file(path, BlockFormat::max_block_bytes), path);
}

} // namespace minuend
