#include "hdl/wiring.hpp"

#include "devices/timer.hpp"

namespace minuend::hdl {

void reset_core(Core& core, const subleq::SubleqMachine& machine) {
    constexpr int reset_clocks = 4;
    const Timer* timer = machine.cpu().timer();
    core.in = {.reset = true,
               .start_pc = machine.cpu().registers().pc,
               .irq_vector = timer != nullptr ? timer->vector_address() : 0};
    for (int i = 0; i < reset_clocks; ++i) {
        core.clock();
    }
    core.in.reset = false;
    core.clock();
}

} // namespace minuend::hdl
