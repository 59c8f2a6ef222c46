#include "machines/subleq/interp/plain_memory.hpp"

#include "devices/timer.hpp"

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
    // A span over the snoopers outside `ram` as well could need all 2^64 addresses.
    for (const Bus::Region& region : machine.bus().regions()) {
        const Address base = region.first << shape.address_shift;
        if (region.device != nullptr && ram.holds(base)) {
            snooped.base = snooped.size == 0 ? base : snooped.base;
            snooped.size = base + (region.words << shape.address_shift) - snooped.base;
        }
    }
    // Every operand fetched and followed, then two reads and a write.
    const Spec& spec = machine.spec();
    max_clocks =
        std::uint64_t{slowest} * (spec.operand_count * (spec.indirect ? 2 : 1) + 3 + spec.branch_pointer);
}

const Span* PlainMemory::span_at(Address address) const {
    const auto found =
        std::find_if(spans.begin(), spans.end(), [&](const Span& span) { return span.holds(address); });
    return found == spans.end() ? nullptr : &*found;
}

std::uint64_t budget_to_limits(const SubleqMachine& machine, const PlainMemory& memory,
                               const Limits& limits) {
    const Counters& done = machine.counters();
    if (limits.reached_by(done)) {
        return 0;
    }
    const std::uint64_t instructions = limits.instructions - done.instructions;
    if (limits.cycles == unlimited) {
        return instructions;
    }
    // An instruction may start while any cycle at all is left.
    return std::min(instructions,
                    (limits.cycles - done.cycles - 1) / std::max<std::uint64_t>(memory.max_clocks, 1) + 1);
}

std::uint64_t safe_budget(const SubleqMachine& machine, const PlainMemory& memory, const Limits& limits) {
    const std::uint64_t budget = budget_to_limits(machine, memory, limits);
    const Timer* timer = machine.cpu().timer();
    return timer != nullptr && timer->armed() ? std::min(budget, timer->quiet_counts()) : budget;
}

} // namespace minuend::subleq
