#include "machines/subleq/interp/classic_loop.hpp"

#include <algorithm>

namespace minuend::subleq::classic {

Setup setup_for(const SubleqMachine& machine, const PlainMemory& memory, const Span& code) {
    const Spec& spec = machine.spec();
    const Cpu& cpu = machine.cpu();
    const Address scale = spec.shape.word_bytes() >> spec.shape.address_shift;
    const auto origin = [&](const Span& span) {
        return reinterpret_cast<std::uintptr_t>(span.storage) - span.base * scale;
    };
    const Address whole = code.size < spec.length() ? 0 : code.size - spec.length() + 1;
    const Address before_halt = std::max(cpu.loop_boundary(), code.base) - code.base;
    const Address rounds_up_from = spec.signed_addresses ? spec.word_mask() / 2 + 1 : unlimited;
    const TimerState timer = timer_state(machine);
    return {.code_origin = origin(code),
            .code_base = code.base,
            .code_size = std::min(whole, before_halt),
            .ram_origin = origin(memory.ram),
            .ram = memory.ram,
            .machine = machine,
            .memory = memory,
            .vector = timer.vector,
            .halting_branch = spec.halts_on_zero_branch ? 0 : unlimited,
            .touched = spec.count_accesses ? cpu.accesses().marks() : nullptr,
            .source = spec.source,
            .target = spec.target,
            .pointer_limit = spec.indirect ? rounds_up_from : 0,
            .armed_vector = timer.is_armed ? timer.vector_storage : nullptr,
            .counts_positives = timer.is_armed && timer.counts_positives};
}

} // namespace minuend::subleq::classic
