#pragma once

#include "machines/subleq/jit/translator.hpp"

#include <optional>
#include <string>

namespace minuend::subleq::jit {

/// Runs hot code natively, cold code in the interpreter, and devices, faults and interrupts on the CPU.
class JitEngine : public Engine {
public:
    /// Why the JIT cannot run a machine.
    static std::optional<std::string> objection(const SubleqMachine& machine);

    JitEngine(SubleqMachine& machine, const Options& options) : machine_(machine), options_(options) {}
    ~JitEngine() override;

    Stop run(const Limits& limits) override;
    void forget() override { translator_.reset(); }

    const Statistics& statistics() const { return statistics_; }

private:
    void heed_timer();
    /// Returns false if the interpreter has to take the next instruction.
    bool run_native(const std::uint8_t* code, const Limits& limits);
    std::optional<Stop> interpret(const Limits& limits);
    std::optional<Stop> sample(const Limits& limits);
    /// One instruction on the CPU itself.
    std::optional<Stop> step();

    SubleqMachine& machine_;
    Options options_;
    Statistics statistics_;
    std::optional<Translator> translator_;
    std::uint64_t next_sample_ = 0;
    std::uint64_t started_at_ = 0;
    /// Until this instruction the interpreter is only finding its way back to translated code.
    std::uint64_t detour_until_ = 0;
    std::uint64_t left_native_at_ = 0;
    std::uint64_t last_armed_at_ = 0;
};

} // namespace minuend::subleq::jit
