#include "machines/subleq/interp/plain_memory.hpp"

#include "machines/subleq/cpu/timing.hpp"

#include <algorithm>

namespace minuend::subleq {

PlainMemory::PlainMemory(const SubleqMachine& machine, Address main) {
    const BusShape& shape = machine.spec().shape;
    unsigned slowest = 1;
    for (const Bus::Region& region : machine.bus().regions()) {
        if (region.storage == nullptr) {
            continue;
        }
        const Span next{region.first << shape.address_shift, region.words << shape.address_shift,
                        region.storage, 1 + region.wait_states, region.writable};
        if (region.device != nullptr) {
            snooped.push_back(next);
            for (std::uint64_t i = 0; i < std::min<Address>(next.size, filter_size); ++i) {
                special_filter[(next.base + i) % filter_size] = 1;
            }
        }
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
        has_several_rams = has_several_rams || (span.writable && ram.size != 0);
        ram = span.writable && (ram.size == 0 || span.holds(main)) ? span : ram;
    }
    if (const InterruptController& interrupts = machine.cpu().interrupts(); interrupts.has_vector()) {
        special_filter[interrupts.vector_address() % filter_size] = 1;
    }
    const Spec& spec = machine.spec();
    const unsigned other_pointers = (spec.indirect ? spec.operand_count - 1 : 0) + spec.branch_pointer;
    max_clocks =
        Timing::uniform(spec.operand_count, slowest, slowest, spec.indirect, other_pointers).clocks(false);
}

} // namespace minuend::subleq
