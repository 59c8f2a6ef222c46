#include "hdl/wiring.hpp"

namespace minuend::hdl {

void reset_core(Core& core, const subleq::SubleqMachine& machine) {
    constexpr int reset_clocks = 4;
    const subleq::InterruptController& interrupts = machine.cpu().interrupts();
    core.in = {.reset = true,
               .start_pc = machine.cpu().registers().pc,
               .irq_vector = interrupts.has_vector() ? interrupts.vector_address() : 0};
    for (int i = 0; i < reset_clocks; ++i) {
        core.clock();
    }
    core.in.reset = false;
    core.clock();
}

} // namespace minuend::hdl
