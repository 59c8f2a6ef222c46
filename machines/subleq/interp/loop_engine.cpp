#include "machines/subleq/interp/loop_engine.hpp"

#include "machines/subleq/interp/driver.hpp"

#include <utility>

namespace minuend::subleq {

Stop LoopEngine::run(const Limits& limits) {
    constexpr std::uint64_t sample_interval = 1 << 20;
    constexpr unsigned sample_length = 100;
    const Counters& counters = machine_.counters();
    if (std::exchange(is_stale_, false)) {
        memory_ = PlainMemory(machine_, memory_.ram.base);
        next_sample_ = std::min(next_sample_, counters.instructions + sample_interval);
    }
    for (;;) {
        std::optional<Stop> stop;
        if (counters.instructions >= next_sample_) {
            next_sample_ = counters.instructions + sample_interval;
            Address main = memory_.ram.base;
            stop = sample_main_ram(machine_, memory_, limits, sample_length, NoObserver{}, main);
            if (main != memory_.ram.base) {
                memory_ = PlainMemory(machine_, main);
            }
        }
        if (stop || (stop = interpret(machine_, memory_, limits, next_sample_ - counters.instructions,
                                      NoObserver{}))) {
            return *stop;
        }
    }
}

} // namespace minuend::subleq
