#include "machines/subleq/jit/target/bank_map.hpp"

namespace minuend::subleq::jit {

namespace {

std::vector<Span> without(const std::vector<Span>& spans, const Span& hole, Address bytes_per_address) {
    std::vector<Span> parts;
    for (const Span& span : spans) {
        const Address end = span.base + span.size;
        for (const auto& [from, to] : {std::pair{span.base, std::min(end, hole.base)},
                                       {std::max(span.base, hole.base + hole.size), end}}) {
            if (from < to) {
                parts.push_back({from, to - from, span.storage + (from - span.base) * bytes_per_address,
                                 span.clocks, span.writable});
            }
        }
    }
    return parts;
}

} // namespace

BankMap::BankMap(const PlainMemory& memory, const BusShape& shape, const std::vector<Span>& excluded) {
    std::vector<Span> spans = memory.spans;
    for (const Span& hole : excluded) {
        spans = without(spans, hole, shape.word_bytes() >> shape.address_shift);
    }
    const auto importance = [&](const Span& span) {
        return std::pair{memory.ram.holds(span.base), span.size};
    };
    std::ranges::stable_sort(spans, std::greater(), importance);
    if (spans.empty() || !memory.ram.holds(spans.front().base)) { // A snooper covers all of the main RAM.
        spans = {{memory.ram.base, 0, memory.ram.storage, memory.ram.clocks, true}};
    }
    spans.resize(std::min(spans.size(), max_banks));
    std::ranges::sort(spans, {}, &Span::base);

    base = static_cast<Word32>(spans.front().base);
    for (const Span& span : spans) {
        const auto first = static_cast<Word32>((span.base - base) >> shape.address_shift);
        // The number of words must fit 32 bits, so the last of 2^32 is left out.
        words =
            static_cast<Word32>(std::min<Address>(first + (span.size >> shape.address_shift), ~Word32{0}));
        const std::uintptr_t origin =
            reinterpret_cast<std::uintptr_t>(span.storage) - Address{first} * shape.word_bytes();
        banks.push_back({{first, words - first}, origin, span.clocks, span.writable});
        is_in_main_ram = is_in_main_ram && memory.ram.holds(span.base);
    }
    read_gaps = gaps([](const Bank& /*bank*/) { return true; });
    write_gaps = gaps([](const Bank& bank) { return bank.writable; });
}

} // namespace minuend::subleq::jit
