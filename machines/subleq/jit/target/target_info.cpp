#include "machines/subleq/jit/target/target_info.hpp"

#include "core/words.hpp"
#include "machines/subleq/interp/budget.hpp"
#include "machines/subleq/jit/cache/word_set.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

constexpr std::uint64_t large_memory_words = 1 << 20;
/// A misaligned address is rotated into the top two bits of its index, so this keeps it out of every range.
constexpr std::uint64_t max_range_words = (1 << 30) - 1;

} // namespace

TargetInfo::TargetInfo(const SubleqMachine& from, const Options& with, std::uint64_t ram_offset_limit)
    : machine(from), spec(from.spec()), options(with), max_ram_offset(ram_offset_limit), memory(from),
      end(from.cpu().memory_length()), touched(spec.count_accesses ? from.cpu().accesses().marks() : nullptr),
      flags(index(end) + WordSet::chunk_words, spec.shape.address_shift) {
    const Span& snooped = memory.snooped;
    for (const Bus::Region& region : machine.bus().regions()) {
        if (region.storage != nullptr && region.device != nullptr) {
            std::fill_n(flags.data() + region.first, region.words, WordFlags::variable | WordFlags::device);
        }
    }
    if (const TimerState timer = timer_state(machine); timer.vector_storage != nullptr) {
        vector = timer.vector;
        flags[vector] = WordFlags::variable | WordFlags::device;
        flags[timer.saved_pc] = WordFlags::variable;
    }

    const Span& ram = memory.ram;
    const Address registers = ram.base + register_words * spec.stride();
    const bool devices_among_registers = snooped.size == 0 || snooped.base + snooped.size <= registers;
    if (index(ram.size) >= large_memory_words && devices_among_registers) {
        register_end = static_cast<Word32>(registers);
    }
    const auto range = [&](Address first, Address last) {
        return AddressRange{
            static_cast<Word32>(first),
            static_cast<Word32>(std::min(index(std::max(first, last) - first), max_range_words))};
    };
    data = range(std::max<Address>(ram.base, register_end), ram.base + ram.size);
    code = range(spec.halts_on_zero_branch ? spec.stride() : 0, end);
}

Word32 TargetInfo::value_at(const Span& span, Address address) const {
    const unsigned bytes = spec.shape.word_bytes();
    return static_cast<Word32>(load_word(span.storage + index(address - span.base) * bytes, bytes));
}

std::optional<unsigned> TargetInfo::pin_of(Word32 word) const {
    const auto found = std::find(pins.begin(), pins.end(), word);
    return found == pins.end() ? std::nullopt : std::optional(static_cast<unsigned>(found - pins.begin()));
}

void TargetInfo::set_pins(std::vector<Word32> words) {
    for (const Word32 word : pins) {
        flags[word] &= ~WordFlags::pinned;
    }
    pins = std::move(words);
    for (const Word32 word : pins) {
        flags[word] |= WordFlags::pinned;
    }
}

} // namespace minuend::subleq::jit
