#pragma once

#include "machines/xusto/cpu.hpp"

namespace minuend::xusto {

/// The Xusto machine: a Cpu, with its reports and traces.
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
    void load_cpu(Program& program) override { cpu_.load(parse_program(program)); }
    void serialize_cpu(Archive& archive) override { cpu_.serialize(archive); }

private:
    Cpu cpu_;
};

/// The `cycle` engine, which calls Cpu::step() in a loop.
std::unique_ptr<Engine> make_cycle_engine(Cpu& cpu);
/// The `interp` engine. It runs cached paths, and uses Cpu::step() for rare instructions and near a limit.
std::unique_ptr<Engine> make_path_engine(Cpu& cpu);

} // namespace minuend::xusto
