#pragma once

#include "machines/subleq/plain_memory.hpp"

namespace minuend::subleq {

/// The portable engine: a tight loop over plain memory, and the CPU's definition for all else.
class InterpEngine : public Engine {
public:
    explicit InterpEngine(SubleqMachine& machine) : machine_(machine), memory_(machine) {}

    Stop run(const Limits& limits) override;
    void forget() override { memory_ = PlainMemory(machine_); }

private:
    SubleqMachine& machine_;
    PlainMemory memory_;
};

} // namespace minuend::subleq
