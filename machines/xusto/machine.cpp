#include "machines/xusto/machine.hpp"

#include "core/numbers.hpp"
#include "machines/xusto/describe.hpp"
#include "machines/xusto/layout.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend::xusto {

namespace {

/// A report holds no more of the stack than this.
constexpr std::size_t reported_items = 1024;

class CycleEngine : public Engine {
public:
    explicit CycleEngine(Cpu& cpu) : cpu_(cpu) {}

    Stop run(const Limits& limits) override {
        for (;;) {
            if (const std::optional<Stop> stop = cpu_.due_stop(limits)) {
                return *stop;
            }
            if (const std::optional<Stop> stop = cpu_.step().stop) {
                return *stop;
            }
        }
    }

private:
    Cpu& cpu_;
};

} // namespace

std::unique_ptr<Engine> make_cycle_engine(Cpu& cpu) {
    return std::make_unique<CycleEngine>(cpu);
}

void XustoMachine::load_cpu(Program& program) {
    cpu_.load(lay_out(program));
}

Stop XustoMachine::run_traced(const Limits& limits, TraceLevel level, const TraceSink& sink) {
    state_changed(); // The chosen engine does not see these stores.
    std::vector<Transfer> transfers;
    for (;;) {
        if (const std::optional<Stop> stop = cpu_.due_stop(limits)) {
            return *stop;
        }
        const Point place = registers().cursor.pointer;
        const Value cell = space().at(place.x, place.y);
        const std::uint64_t before = counters().instructions;
        transfers.clear();
        const Cpu::Step step = cpu_.step(level == TraceLevel::transfers ? &transfers : nullptr);
        if (counters().instructions != before) {
            for (const Transfer& transfer : transfers) {
                sink(describe_transfer(transfer));
            }
            sink(describe_step(counters().instructions, place, cell, registers(), stack()));
        }
        if (step.stop) {
            return *step.stop;
        }
    }
}

std::string XustoMachine::source_of(Point cell) const {
    if (cell.y >= program().lines.size()) {
        return "";
    }
    const Location& row = program().lines[cell.y].location;
    return fmt::format(" ({}:{}:{})", row.source->name(), row.line, cell.x + 1);
}

std::string XustoMachine::fault() const {
    if (cpu_.fault() == Fault::exception_in_header) {
        return "the header sets the EXCEPTION flag (0x20), which ends the run";
    }
    const Point cell = registers().cursor.pointer;
    const std::string cause =
        cpu_.fault() == Fault::zero_divisor
            ? "division by zero"
            : fmt::format("the stack is full, at {} cells (cpu.stack_limit)", with_commas(stack().limit()));
    return fmt::format("step {}, {} in cell {}{}: {}", with_commas(counters().instructions + 1),
                       describe_value(space().at(cell.x, cell.y)), describe_point(cell), source_of(cell),
                       cause);
}

void XustoMachine::report(Json& report) const {
    const Cursor& cursor = registers().cursor;
    const std::span<const Value> top = stack().items().last(std::min(stack().depth(), reported_items));
    report["pc"] = cpu_.address_of(cursor.pointer);
    Json& state = report["state"] = Json::object();
    state["pointer"] = {cursor.pointer.x, cursor.pointer.y};
    state["vector"] = {cursor.vector.x, cursor.vector.y};
    state["warp"] = {cursor.warp.x, cursor.warp.y};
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
