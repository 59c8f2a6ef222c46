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
    /// How long the interpreter may take to find its way back to translated code.
    static constexpr std::uint64_t detour_instructions = 2000;

    // engine.cpp: running
    void heed_timer();
    /// Returns false if the interpreter has to take the next instruction.
    bool run_native(const std::uint8_t* code, const Limits& limits);
    std::optional<Stop> interpret(const Limits& limits);
    /// One instruction on the CPU itself.
    std::optional<Stop> step();

    // engine_looks.cpp: stopping now and then to see what the guest is doing
    void schedule_looks();
    void glance(Address pc);
    std::optional<Stop> sample(const Limits& limits);
    std::optional<Stop> try_idling(const Limits& limits);
    std::uint64_t gap_between_looks() const;
    std::uint64_t next_look() const { return std::min(next_sample_, next_idling_); }

    SubleqMachine& machine_;
    std::unique_ptr<Backend> backend_;
    Options options_;
    Statistics statistics_;
    std::optional<Translator> translator_;
    std::uint64_t slice_ = 0; ///< the most that native code may run at a time
    std::uint64_t next_glance_ = 0;
    std::uint64_t glance_gap_ = 0;
    std::uint64_t next_sample_ = 0;
    std::uint64_t next_idling_ = 0;
    std::uint64_t started_at_ = 0;
    /// When the guest was last found idle, and the length of its loop.
    std::uint64_t idle_at_ = unlimited;
    std::uint64_t idle_turn_ = 0;
    /// Until this instruction the interpreter is only finding its way back to translated code.
    std::uint64_t detour_until_ = 0;
    std::uint64_t left_native_at_ = 0;
    std::uint64_t last_armed_at_ = 0;
};

} // namespace minuend::subleq::jit
