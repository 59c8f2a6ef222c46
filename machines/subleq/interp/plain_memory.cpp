#include "machines/subleq/interp/plain_memory.hpp"

#include "machines/subleq/cpu/timing.hpp"

#include <algorithm>

namespace minuend::subleq {

PlainMemory::PlainMemory(const SubleqMachine& machine) {
    const BusShape& shape = machine.spec().shape;
    unsigned slowest = 1;
    for (const Bus::Region& region : machine.bus().regions()) {
        if (region.storage == nullptr) {
            continue;
        }
        const Span next{region.first << shape.address_shift, region.words << shape.address_shift,
                        region.storage, 1 + region.wait_states, region.writable};
        slowest = std::max(slowest, next.clocks);
        Span* last = spans.empty() ? nullptr : &spans.back();
        if (last != nullptr && last->base + last->size == next.base && last->clocks == next.clocks &&
            last->writable == next.writable &&
            last->storage + (last->size >> shape.address_shift) * shape.word_bytes() == next.storage) {
            last->size += next.size;
        } else {
            spans.push_back(next);
        }
    }
    for (const Span& span : spans) {
        if (span.writable && span.size > ram.size) {
            ram = span;
        }
    }
    // Only devices within `ram` are included; a span over all of them could need 2^64 addresses.
    for (const Bus::Region& region : machine.bus().regions()) {
        const Address base = region.first << shape.address_shift;
        if (region.device != nullptr && ram.holds(base)) {
            snooped.base = snooped.size == 0 ? base : snooped.base;
            snooped.size = base + (region.words << shape.address_shift) - snooped.base;
        }
    }
    const Spec& spec = machine.spec();
    const unsigned other_pointers = (spec.indirect ? spec.operand_count - 1 : 0) + spec.branch_pointer;
    max_clocks =
        Timing::uniform(spec.operand_count, slowest, slowest, spec.indirect, other_pointers).clocks(false);
}

const Span* PlainMemory::span_at(Address address) const {
    const auto found =
        std::find_if(spans.begin(), spans.end(), [&](const Span& span) { return span.holds(address); });
    return found == spans.end() ? nullptr : &*found;
}

} // namespace minuend::subleq
