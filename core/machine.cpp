#include "core/machine.hpp"

#include "core/archive.hpp"
#include "core/words.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace minuend {

namespace {

constexpr std::uint64_t dump_chunk_bytes = 64 << 10;

void dump_zeros(std::uint64_t count, const ByteSink& sink) {
    const Bytes zeros(std::min(count, dump_chunk_bytes));
    for (std::uint64_t done = 0; done < count; done += zeros.size()) {
        sink(std::span(zeros).first(std::min<std::uint64_t>(count - done, zeros.size())));
    }
}

/// `offset` and `count` are in bytes.
void dump_region(const Bus::Region& region, unsigned word_bytes, std::uint64_t offset, std::uint64_t count,
                 const ByteSink& sink) {
    if (region.storage != nullptr) {
        sink({region.storage + offset, count});
        return;
    }
    Bytes words;
    while (count != 0) {
        const std::uint64_t size = std::min(count, dump_chunk_bytes);
        const std::uint64_t skipped = offset % word_bytes;
        words.resize((skipped + size + word_bytes - 1) / word_bytes * word_bytes);
        for (std::uint64_t at = 0, index = offset / word_bytes; at < words.size(); at += word_bytes) {
            store_word(&words[at], word_bytes, region.device->peek(index++));
        }
        sink(std::span(words).subspan(skipped, size));
        offset += size;
        count -= size;
    }
}

} // namespace

std::string_view name_of(Stop stop) {
    constexpr std::string_view names[] = {"halted", "limit", "fault", "input", "waiting", "resting"};
    return names[static_cast<std::size_t>(stop)];
}

Machine::Machine(std::unique_ptr<Board> board) : board_(std::move(board)) {
    bus().set_store_listener([this](Address address) {
        if (engine_) {
            engine_->forget_word(address);
        }
    });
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
        // A dump is a flat file, so it leaves out storage that is mapped far up a 64-bit address space.
        const std::uint64_t last = region.first + region.words - 1;
        if (region.storage != nullptr && last < Memory::max_bytes) {
            size = (last + 1) * word_bytes;
        }
    }
    // Ports that directly follow memory are included, so that a SIC-1 dump has all 256 bytes.
    for (const Bus::Region& region : bus().regions()) {
        if (region.storage == nullptr && region.first == size / word_bytes) {
            size += region.words * word_bytes;
        }
    }
    return size;
}

void Machine::dump(std::uint64_t start, std::uint64_t end, const ByteSink& sink) const {
    const unsigned word_bytes = bus().shape().word_bytes();
    std::uint64_t at = start;
    for (const Bus::Region& region : bus().regions()) {
        if (at >= end || region.first > (end - 1) / word_bytes) {
            break;
        }
        const std::uint64_t first = region.first * word_bytes;
        if (at < first) {
            dump_zeros(first - std::exchange(at, first), sink);
        }
        const std::uint64_t size = region.words * word_bytes;
        if (at - first < size) {
            const std::uint64_t count = std::min(end - at, size - (at - first));
            dump_region(region, word_bytes, at - first, count, sink);
            at += count;
        }
    }
    dump_zeros(end - std::min(at, end), sink);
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
