#include "machines/xusto/machine.hpp"

#include "core/numbers.hpp"
#include "machines/xusto/describe.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend::xusto {

namespace {

/// The number of stack items, from the top, that a report lists.
constexpr std::size_t reported_items = 1024;

template <typename Step>
Stop run_steps(const Cpu& cpu, const Limits& limits, const Step& step) {
    std::optional<Stop> stop;
    while (!stop) {
        stop = cpu.pending_stop(limits);
        stop = stop ? stop : step().stop;
    }
    return *stop;
}

class CycleEngine : public Engine {
public:
    explicit CycleEngine(Cpu& cpu) : cpu_(cpu) {}
    Stop run(const Limits& limits) override {
        return run_steps(cpu_, limits, [&] { return cpu_.step(); });
    }

private:
    Cpu& cpu_;
};

} // namespace

std::unique_ptr<Engine> make_cycle_engine(Cpu& cpu) {
    return std::make_unique<CycleEngine>(cpu);
}

Stop XustoMachine::run_traced(const Limits& limits, TraceLevel level, const TraceSink& sink) {
    state_changed(); // The engine's cache would miss the stores that are made here.
    return run_steps(cpu_, limits, [&] {
        std::vector<Transfer> transfers;
        std::string line;
        const Cpu::Step step = trace_step(cpu_, level == TraceLevel::transfers ? &transfers : nullptr, line);
        if (!line.empty()) {
            for (const Transfer& transfer : transfers) {
                sink(describe_transfer(transfer));
            }
            sink(line);
        }
        return step;
    });
}

std::string XustoMachine::fault() const {
    if (cpu_.fault() == Fault::exception_in_header) {
        return "the header sets the EXCEPTION flag (0x20), which ends the run";
    }
    const Point cell = registers().ip.position;
    std::string source;
    if (cell.y < program().lines.size()) {
        const Location& row = program().lines[cell.y].location;
        source = fmt::format(" ({}:{}:{})", row.source->name(), row.line, cell.x + 1);
    }
    const std::string cause =
        cpu_.fault() == Fault::zero_divisor
            ? "division by zero"
            : fmt::format("the stack is full, at {} cells (cpu.stack_limit)", with_commas(stack().limit()));
    return fmt::format("step {}, {} in cell {}{}: {}", with_commas(counters().instructions + 1),
                       describe_value(space().at(cell.x, cell.y)), describe_point(cell), source, cause);
}

void XustoMachine::report(Json& report) const {
    const InstructionPointer& ip = registers().ip;
    const std::span<const Value> top = stack().items().last(std::min(stack().depth(), reported_items));
    report["pc"] = cpu_.address_of(ip.position);
    Json& state = report["state"] = Json::object();
    state["pointer"] = {ip.position.x, ip.position.y};
    state["vector"] = {ip.vector.x, ip.vector.y};
    state["warp"] = {ip.warp.x, ip.warp.y};
    state["portal"] = {registers().portal.x, registers().portal.y};
    state["size"] = {space().width(), space().height()};
    state["flags"] = registers().flags();
    state["stack_depth"] = stack().depth();
    state["stack"] = std::vector<Value>(top.begin(), top.end());
}

std::uint64_t XustoMachine::dump_size() const {
    return (cpu_.address_of({}) + ProgramSpace::cell_count) * sizeof(Value);
}

} // namespace minuend::xusto
