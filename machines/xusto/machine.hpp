#pragma once

#include "machines/xusto/cpu.hpp"

namespace minuend::xusto {

class XustoMachine : public Machine {
public:
    explicit XustoMachine(std::unique_ptr<Board> board) : Machine(std::move(board)), cpu_(this->board()) {}

    Cpu& cpu() { return cpu_; }
    const Cpu& cpu() const { return cpu_; }
    const Registers& registers() const { return cpu_.registers(); }
    const Stack& stack() const { return cpu_.stack(); }
    const ProgramSpace& space() const { return cpu_.space(); }

    Stop run_traced(const Limits& limits, TraceLevel level, const TraceSink& sink) override;
    std::string fault() const override;
    void report(Json& report) const override;
    std::uint64_t dump_size() const override;

protected:
    void load_cpu(Program& program) override;
    void serialize_cpu(Archive& archive) override { cpu_.serialize(archive); }

private:
    /// " (file:line:column)", if the cell comes from source that is at hand.
    std::string source_of(Point cell) const;

    Cpu cpu_;
};

/// One Cpu::step() after another.
std::unique_ptr<Engine> make_cycle_engine(Cpu& cpu);

} // namespace minuend::xusto
