#pragma once

#include "machines/subleq/cpu/machine.hpp"

namespace minuend::subleq {

/// Runs the CPU's definition and nothing else.
class CycleEngine : public Engine {
public:
    explicit CycleEngine(SubleqMachine& machine) : machine_(machine) {}

    Stop run(const Limits& limits) override {
        for (;;) {
            std::optional<Stop> stop = machine_.due_stop(limits);
            if (stop || (stop = machine_.cpu().step())) {
                return *stop;
            }
        }
    }

private:
    SubleqMachine& machine_;
};

} // namespace minuend::subleq
