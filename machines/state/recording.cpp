#include "machines/state/recording.hpp"

#include "core/words.hpp"

#include <algorithm>

namespace minuend {

namespace {

// A stream is stored as its count, and then the differences between neighbours, which compress far better
// than the values. They are carried in batches, for speed.
constexpr std::size_t step_bytes = 8;
constexpr std::size_t event_bytes = 2 * step_bytes;
constexpr std::uint64_t events_per_batch = 1024;

void save_events(Archive& archive, std::span<const HostEvents::Event> events) {
    std::uint64_t count = events.size();
    archive(count);
    HostEvents::Event last;
    for (Bytes batch; !events.empty(); events = events.subspan(batch.size() / event_bytes)) {
        batch.resize(std::min<std::uint64_t>(events.size(), events_per_batch) * event_bytes);
        for (std::size_t at = 0; at < batch.size(); at += event_bytes) {
            const HostEvents::Event& event = events[at / event_bytes];
            store_word(&batch[at], step_bytes, event.instruction - last.instruction);
            store_word(&batch[at + step_bytes], step_bytes,
                       static_cast<Word>(event.value) - static_cast<Word>(last.value));
            last = event;
        }
        archive.raw(batch);
    }
}

void load_events(Archive& archive, HostEvents::Stream& stream) {
    std::uint64_t count = 0;
    archive(count);
    std::uint64_t instruction = 0;
    Word value = 0;
    for (Bytes batch; count != 0; count -= batch.size() / event_bytes) {
        batch.resize(std::min(count, events_per_batch) * event_bytes);
        archive.raw(batch);
        for (std::size_t at = 0; at < batch.size(); at += event_bytes) {
            instruction += load_word(&batch[at], step_bytes);
            value += load_word(&batch[at + step_bytes], step_bytes);
            stream.push_back({instruction, static_cast<std::int64_t>(value)});
        }
    }
}

Recording open_recording(InputFile file) {
    BlockReader reader(Recording::format, std::move(file));
    RunMark end;
    StoredSnapshot start(reader, [&](Archive& archive) { archive(end); });
    BlockReader last = reader;
    last.skip_to_last();
    HostEvents events;
    last.try_read([&](Archive& archive) { archive(events, end); });
    return {std::move(start), std::move(reader), end};
}

} // namespace

std::size_t HostEvents::size() const {
    return channels[0].size() + channels[1].size() + channels[2].size() + clock.size();
}

void HostEvents::serialize(Archive& archive) {
    for (std::size_t index = 0; index <= channels.size(); ++index) {
        if (archive.is_loading()) {
            load_events(archive, stream(index));
        } else {
            save_events(archive, stream(index));
        }
    }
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
           (!end.has_checksum || state_checksum(machine) == end.state_checksum);
}

Recording decode_recording(std::span<const std::uint8_t> file, const std::string& name) {
    return open_recording(InputFile::holding(name, {file.begin(), file.end()}));
}

Recording read_recording(const std::string& path) {
    return open_recording(InputFile::open(path, BlockFormat::max_block_bytes));
}

} // namespace minuend
