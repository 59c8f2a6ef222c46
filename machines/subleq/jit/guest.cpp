#include "machines/subleq/jit/guest.hpp"

#include "core/huge_pages.hpp"
#include "core/words.hpp"
#include "devices/timer.hpp"
#include "machines/subleq/jit/cache/word_set.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

constexpr std::uint64_t large_memory_words = 1 << 20;
/// Keeps a misaligned address, rotated to the top of a 32-bit index, out of every reach.
constexpr std::uint64_t max_reach_words = (1 << 30) - 1;

} // namespace

Guest::Guest(const SubleqMachine& from, const Options& with)
    : machine(from), spec(from.spec()), options(with), memory(from), end(from.cpu().memory_length()),
      touched(spec.count_accesses ? from.cpu().accesses().marks() : nullptr),
      marks(index(end) + WordSet::chunk_words) {
    prefer_huge_pages(marks.data(), marks.size());
    const Span& snooped = memory.snooped;
    for (const Bus::Region& region : machine.bus().regions()) {
        if (region.storage != nullptr && region.device != nullptr) {
            std::fill_n(marks.data() + region.first, region.words, mark::variable | mark::device);
        }
    }
    if (const Timer* timer = machine.cpu().timer()) {
        vector = timer->vector_address();
        marks_of(vector) = mark::variable | mark::device;
        marks_of(timer->saved_pc_address()) = mark::variable;
    }

    const Span& ram = memory.ram;
    const Address registers = ram.base + register_words * spec.stride();
    const bool devices_among_registers = snooped.size == 0 || snooped.base + snooped.size <= registers;
    if (index(ram.size) >= large_memory_words && devices_among_registers) {
        register_end = static_cast<Cell>(registers);
    }
    const auto reach = [&](Address first, Address last) {
        return Reach{static_cast<Cell>(first),
                     static_cast<Cell>(std::min(index(std::max(first, last) - first), max_reach_words))};
    };
    data = reach(std::max<Address>(ram.base, register_end), ram.base + ram.size);
    code = reach(spec.halts_on_zero_branch ? spec.stride() : 0, end);
}

bool Guest::is_near_ram(Address address) const {
    return memory.ram.holds(address) &&
           index(address - memory.ram.base) * spec.shape.word_bytes() <= INT32_MAX;
}

bool Guest::is_private(Address address) const {
    return address < register_end || (marks_of(address) & mark::pinned) != 0;
}

Cell Guest::value_at(const Span& span, Address address) const {
    const unsigned bytes = spec.shape.word_bytes();
    return static_cast<Cell>(load_word(span.storage + index(address - span.base) * bytes, bytes));
}

std::optional<unsigned> Guest::pin_of(Cell word) const {
    const auto found = std::find(pins.begin(), pins.end(), word);
    return found == pins.end() ? std::nullopt : std::optional(static_cast<unsigned>(found - pins.begin()));
}

void Guest::set_pins(std::vector<Cell> words) {
    for (const Cell word : pins) {
        marks_of(word) &= ~mark::pinned;
    }
    pins = std::move(words);
    for (const Cell word : pins) {
        marks_of(word) |= mark::pinned;
    }
}

} // namespace minuend::subleq::jit
