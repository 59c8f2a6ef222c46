#include "machines/state/recording.hpp"

namespace minuend {

namespace {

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
