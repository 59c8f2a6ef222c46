#include "core/machine.hpp"

#include "core/archive.hpp"

#include <algorithm>
#include <stdexcept>

namespace minuend {

std::string_view name_of(Stop stop) {
    constexpr std::string_view names[] = {"halted", "limit", "fault", "input", "waiting", "resting"};
    return names[static_cast<std::size_t>(stop)];
}

void Machine::load(Program program) {
    for (const Bus::Slot& slot : bus().slots()) {
        slot.device->load(program);
    }
    bus().lay_out();
    load_cpu(program);
    program_ = std::move(program);
    program_.image = Bytes();
    state_changed();
}

void Machine::use_engine(std::string name, std::unique_ptr<Engine> engine) {
    engine_name_ = std::move(name);
    engine_ = std::move(engine);
}

Stop Machine::run(const Limits& limits) {
    if (!engine_) {
        throw std::logic_error("Machine::run needs an engine; call choose_engine first");
    }
    return engine_->run(limits);
}

std::uint64_t Machine::dump_size() const {
    const std::uint64_t word_bytes = bus().shape().word_bytes();
    std::uint64_t size = 0;
    for (const Bus::Region& region : bus().regions()) {
        // Storage that is mapped far up a 64-bit address space has no place in a flat file.
        const std::uint64_t last = region.first + region.words - 1;
        if (region.storage != nullptr && last < Memory::max_bytes) {
            size = (last + 1) * word_bytes;
        }
    }
    // The ports that directly follow memory complete its picture, as SIC-1's three do.
    for (const Bus::Region& region : bus().regions()) {
        if (region.storage == nullptr && region.first == size / word_bytes) {
            size += region.words * word_bytes;
        }
    }
    return size;
}

void Machine::dump(std::uint64_t start, std::uint64_t end, const ByteSink& sink) const {
    constexpr std::uint64_t gap_chunk = 4096;
    const BusShape& shape = bus().shape();
    const unsigned word_bytes = shape.word_bytes();
    Bytes gap;
    for (std::uint64_t at = start; at < end;) {
        const Bus::Region* region = bus().region_at(at / word_bytes << shape.address_shift);
        if (region != nullptr && region->storage != nullptr) {
            const std::uint64_t offset = at - region->first * word_bytes;
            const std::uint64_t count = std::min(end - at, region->words * word_bytes - offset);
            sink({region->storage + offset, count});
            at += count;
            continue;
        }
        gap.clear();
        for (; at < end && gap.size() < gap_chunk; ++at) {
            const Word word = bus().peek(at / word_bytes << shape.address_shift).value_or(0);
            gap.push_back(static_cast<std::uint8_t>(word >> (at % word_bytes * 8)));
        }
        sink(gap);
    }
}

const Device* Machine::display() const {
    for (const Bus::Slot& slot : bus().slots()) {
        if (slot.device->is_display()) {
            return slot.device.get();
        }
    }
    return nullptr;
}

void Machine::serialize(Archive& archive) {
    archive.section("board",
                    [&] { archive(board_->counters.instructions, board_->counters.cycles, board_->seed); });
    archive.section("devices", [&] { bus().serialize(archive); });
    archive.section("cpu", [&] { serialize_cpu(archive); });
    if (archive.is_loading()) {
        state_changed();
    }
}

void Machine::state_changed() {
    if (engine_) {
        engine_->forget();
    }
}

} // namespace minuend
