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
    const Timer* timer = cpu.timer();
    const bool is_armed = timer != nullptr && timer->armed();
    return {.code_origin = origin(code),
            .code_base = code.base,
            .code_reach = std::min(whole, before_halt),
            .ram_origin = origin(memory.ram),
            .ram = memory.ram,
            .snooped = memory.snooped,
            .vector = timer != nullptr ? timer->vector_address() : unlimited,
            .halting_branch = spec.halts_on_zero_branch ? 0 : unlimited,
            .touched = spec.count_accesses ? cpu.accesses().marks() : nullptr,
            .source = spec.source,
            .target = spec.target,
            .pointer_limit = spec.indirect ? rounds_up_from : 0,
            .armed_vector = is_armed ? timer->vector_storage() : nullptr,
            .by_sign = is_armed && !timer->counts_all()};
}

} // namespace minuend::subleq::classic
