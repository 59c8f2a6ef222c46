#pragma once

#include "machines/subleq/interp/plain_memory.hpp"

namespace minuend::subleq {

/// The `interp` engine for a machine that cannot be translated: the interpreter alone.
class LoopEngine : public Engine {
public:
    explicit LoopEngine(SubleqMachine& machine) : machine_(machine), memory_(machine) {}

    Stop run(const Limits& limits) override;
    void forget() override { is_stale_ = true; }
    void forget_word(Address /*address*/) override {}

private:
    SubleqMachine& machine_;
    PlainMemory memory_;
    bool is_stale_ = false;
    std::uint64_t next_sample_ = 0; ///< the instruction count at which the choice of main RAM is reviewed
};

} // namespace minuend::subleq
