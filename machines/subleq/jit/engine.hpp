#pragma once

#include "machines/subleq/jit/backend/backend.hpp"
#include "machines/subleq/jit/statistics.hpp"

#include <optional>
#include <string>

namespace minuend::subleq::jit {

/// The `jit` engine, and `interp` too when its backend is bytecode. Runs hot code as translations and cold
/// code in the interpreter, and leaves devices, faults and interrupts to the CPU. See docs/jit.md.
class TranslatingEngine : public Engine {
public:
    /// Why a machine cannot be translated, if it cannot.
    static std::optional<std::string> objection(const SubleqMachine& machine);

    TranslatingEngine(SubleqMachine& machine, std::unique_ptr<Backend> backend, const Options& options);
    ~TranslatingEngine() override;

    Stop run(const Limits& limits) override {
        const std::uint64_t slack = std::min(limits.slack, unlimited - limits.instructions);
        return run({limits.instructions + slack, limits.cycles}, limits.instructions);
    }
    /// Also returns Stop::limit at the first return to the engine's loop once the instruction count has
    /// reached `pause_at`. A limit changes which instructions are interpreted, and so what is compiled; a
    /// pause does not.
    Stop run(const Limits& limits, std::uint64_t pause_at);
    void forget() override { is_stale_ = true; }
    void forget_word(Address address) override;

    const Statistics& statistics() const { return statistics_; }

private:
    class Runtime;

    SubleqMachine& machine_;
    std::unique_ptr<Backend> backend_;
    Options options_;
    Statistics statistics_;
    std::unique_ptr<Runtime> runtime_;
    Address main_ram_ = machine_.spec().start;
    unsigned main_ram_changes_ = 0;
    bool is_stale_ = true; ///< `runtime_` must be made anew; forget() cannot free it, as it may be running
};

} // namespace minuend::subleq::jit
