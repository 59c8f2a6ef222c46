#include "machines/subleq/interp/loop_engine.hpp"

#include "machines/subleq/interp/classic_loop.hpp"
#include "machines/subleq/interp/general_loop.hpp"

namespace minuend::subleq {

Stop LoopEngine::run(const Limits& limits) {
    const bool classic = machine_.spec().is_classic();
    for (;;) {
        if (const std::optional<Stop> stop = machine_.due_stop(limits)) {
            return *stop;
        }
        const std::uint64_t budget = safe_budget(machine_, memory_, limits);
        if (budget != 0 && machine_.cpu().between_instructions()) {
            const std::uint64_t done = classic ? run_classic(machine_, memory_, budget, NoWatcher{})
                                               : run_general(machine_, memory_, budget);
            if (done == budget) {
                continue;
            }
        }
        if (const std::optional<Stop> stop = machine_.cpu().quick_step()) {
            return *stop;
        }
    }
}

} // namespace minuend::subleq
