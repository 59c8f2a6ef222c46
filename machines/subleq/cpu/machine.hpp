#pragma once

#include "machines/subleq/cpu/cpu.hpp"

namespace minuend::subleq {

/// A board with a SUBLEQ CPU. Its engines share the CPU's registers, so any can take over from another.
class SubleqMachine : public Machine {
public:
    explicit SubleqMachine(std::unique_ptr<Board> board);

    const Spec& spec() const { return spec_; }
    Cpu& cpu() { return cpu_; }
    const Cpu& cpu() const { return cpu_; }

    /// Why a run that is between instructions must end here, if it must.
    std::optional<Stop> due_stop(const Limits& limits) const {
        if (cpu_.registers().halted) {
            return Stop::halted;
        }
        if (cpu_.between_instructions() && limits.reached_by(counters())) {
            return Stop::limit;
        }
        return std::nullopt;
    }

    Stop run_traced(const Limits& limits, TraceLevel level, const TraceSink& sink) override;
    int exit_code() const override { return static_cast<int>(cpu_.registers().exit_value & 0xFF); }
    std::string fault() const override;
    void report(Json& report) const override;

protected:
    void load_cpu(Program& program) override;
    void serialize_cpu(Archive& archive) override;

private:
    Spec spec_;
    Cpu cpu_;
};

} // namespace minuend::subleq
