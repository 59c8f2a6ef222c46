#include "machines/subleq/jit/target/target_info.hpp"

#include "core/words.hpp"
#include "machines/subleq/interp/budget.hpp"
#include "machines/subleq/jit/cache/word_set.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

constexpr std::uint64_t large_memory_words = 1 << 20;

} // namespace

TargetInfo::TargetInfo(const SubleqMachine& from, const Options& with, std::uint64_t ram_offset_limit,
                       Address main_ram)
    : machine(from), spec(from.spec()), options(with), max_ram_offset(ram_offset_limit),
      memory(from, main_ram), end(from.cpu().memory_length()),
      touched(spec.count_accesses ? from.cpu().accesses().marks() : nullptr),
      flags(index(end) + WordSet::chunk_words, spec.shape.address_shift) {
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

    std::vector<Span> excluded;
    if (index(memory.ram.size) >= large_memory_words) {
        register_end = memory.ram.base + register_words * spec.stride();
        excluded = memory.snooped;
        excluded.push_back({memory.ram.base, register_words * spec.stride()});
    }
    data = BankMap(memory, spec.shape, excluded);
    const Address first = spec.halts_on_zero_branch ? spec.stride() : 0;
    code = {static_cast<Word32>(first),
            static_cast<Word32>(std::min<Address>(index(end - first), ~Word32{0}))};
}

std::uint8_t* TargetInfo::storage_of(Address address) const {
    const Span& span = *memory.span_at(address);
    return span.storage + index(address - span.base) * spec.shape.word_bytes();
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
