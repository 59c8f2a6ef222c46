#pragma once

#include "machines/subleq/jit/translator.hpp"

#include <optional>
#include <string>

namespace minuend::subleq::jit {

/// Runs hot code as translations, cold code in the interpreter, and devices, faults and interrupts on the
/// CPU.
class TranslatingEngine : public Engine {
public:
    /// Why a machine cannot be translated.
    static std::optional<std::string> objection(const SubleqMachine& machine);

    TranslatingEngine(SubleqMachine& machine, std::unique_ptr<Backend> backend, const Options& options)
        : machine_(machine), backend_(std::move(backend)), options_(options) {}
    ~TranslatingEngine() override;

    Stop run(const Limits& limits) override;
    void forget() override { translator_.reset(); }

    const Statistics& statistics() const { return statistics_; }

private:
    void heed_timer();
    /// Returns false if the interpreter has to take the next instruction.
    bool run_native(const std::uint8_t* code, const Limits& limits);
    std::optional<Stop> interpret(const Limits& limits);
    std::optional<Stop> sample(const Limits& limits);
    std::optional<Stop> idle(const Limits& limits);
    /// One instruction on the CPU itself.
    std::optional<Stop> step();

    SubleqMachine& machine_;
    std::unique_ptr<Backend> backend_;
    Options options_;
    Statistics statistics_;
    std::optional<Translator> translator_;
    std::uint64_t next_sample_ = 0;
    /// Samples come closer together after this, and after the guest was last found idle.
    std::uint64_t started_at_ = 0;
    std::uint64_t idle_at_ = unlimited;
    /// Until this instruction the interpreter is only finding its way back to translated code.
    std::uint64_t detour_until_ = 0;
    std::uint64_t left_native_at_ = 0;
    std::uint64_t last_armed_at_ = 0;
};

} // namespace minuend::subleq::jit
