#include "machines/subleq/jit/target/output_queue.hpp"

namespace minuend::subleq::jit {

OutputQueue::OutputQueue(const SubleqMachine& machine, const PlainMemory& memory, std::uint64_t capacity) {
    for (const Bus::Region& region : machine.bus().regions()) {
        // Budgets assume that no transfer is slower than the slowest memory's.
        const bool is_quick = std::ranges::any_of(
            memory.spans, [&](const Span& span) { return span.clocks > region.wait_states; });
        if (capacity != 0 && region.storage == nullptr && region.device->only_prints() &&
            region.first == region.device_first && is_quick && !is_io_port_) {
            device_ = region.device;
            port_ = region.first << machine.spec().shape.address_shift;
            clocks_ = 1 + region.wait_states;
            is_io_port_ = port_ == machine.spec().io_port;
        }
    }
    if (device_ != nullptr) {
        values_ = Memory(capacity * sizeof(std::uint32_t));
    }
}

} // namespace minuend::subleq::jit
