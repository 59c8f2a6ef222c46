#pragma once

#include "machines/subleq/interp/plain_memory.hpp"

namespace minuend::subleq {

/// What `interp` is on a machine that cannot be translated: a tight loop over plain memory, and the CPU for
/// all else.
class LoopEngine : public Engine {
public:
    explicit LoopEngine(SubleqMachine& machine) : machine_(machine), memory_(machine) {}

    Stop run(const Limits& limits) override;
    void forget() override { memory_ = PlainMemory(machine_); }

private:
    SubleqMachine& machine_;
    PlainMemory memory_;
};

} // namespace minuend::subleq
