#pragma once

#include "machines/subleq/interp/plain_memory.hpp"

namespace minuend::subleq {

/// The `interp` engine for a machine that cannot be translated: the interpreter alone.
class LoopEngine : public Engine {
public:
    explicit LoopEngine(SubleqMachine& machine) : machine_(machine), memory_(machine) {}

    Stop run(const Limits& limits) override;
    void forget() override { memory_ = PlainMemory(machine_); }
    void forget_word(Address /*address*/) override {}

private:
    SubleqMachine& machine_;
    PlainMemory memory_;
};

} // namespace minuend::subleq
