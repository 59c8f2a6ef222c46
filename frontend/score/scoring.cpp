#include "frontend/score/scoring.hpp"

#include "core/scripted_host.hpp"
#include "machines/builder.hpp"
#include "machines/subleq/cpu/machine.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace minuend::sic1 {

namespace {

std::string as_port_text(const Values& values) {
    std::string text;
    for (const std::int8_t value : values) {
        text += std::to_string(value) + '\n';
    }
    return text;
}

/// Single-steps, because the score is taken just after the last output.
TestResult run_and_compare(Machine& machine, const ScriptedHost& host, const Values& expected,
                           std::uint64_t max_cycles) {
    const subleq::Cpu& cpu = dynamic_cast<subleq::SubleqMachine&>(machine).cpu();
    TestResult result;
    for (std::size_t seen = 0; result.output.size() < expected.size();) {
        if (result.cycles == max_cycles) {
            return result;
        }
        result.last_address = cpu.registers().pc;
        const Stop stop = machine.run({++result.cycles});
        if (host.output().size() != seen) {
            result.output.push_back(static_cast<std::int8_t>(std::stoi(host.output().substr(seen))));
            seen = host.output().size();
            if (result.output.back() != expected[result.output.size() - 1]) {
                result.outcome = TestResult::Outcome::wrong_output;
                return result;
            }
        }
        if (stop != Stop::limit) {
            result.outcome = TestResult::Outcome::halted;
            return result;
        }
    }
    result.outcome = TestResult::Outcome::passed;
    return result;
}

TestResult run_test_set(const Registry& registry, const Description& game, const Program& solution,
                        const TestRow& set, std::uint64_t max_cycles) {
    ScriptedHost host(as_port_text(set.input));
    const std::unique_ptr<Machine> machine = build_machine(registry, game, host);
    machine->load(solution);
    choose_engine(registry, *machine, "cycle");
    TestResult result = run_and_compare(*machine, host, set.output, max_cycles);

    Json report;
    machine->report(report);
    for (const Bus::Slot& slot : machine->bus().slots()) {
        slot.device->inspect(report[slot.type]);
    }
    result.bytes = report["state"]["bytes_accessed"];
    result.values_read = report["input_port"]["values_read"];
    result.memory_is_empty = true;
    machine->dump(0, machine->dump_size(), [&](std::span<const std::uint8_t> bytes) {
        result.memory_is_empty &= std::ranges::count(bytes, 0) == std::ssize(bytes);
    });
    return result;
}

} // namespace

Score score_solution(const Registry& registry, const Description& game, const Program& solution,
                     const std::vector<TestSet>& sets, std::uint64_t max_cycles) {
    Score score;
    for (const TestSet& set : sets) {
        const TestResult result = run_test_set(registry, game, solution, set.joined(), max_cycles);
        if (result.outcome != TestResult::Outcome::passed) {
            score.failure = result;
            break;
        }
        if (score.sets_passed++ == 0) {
            score.standard = result;
        }
    }
    return score;
}

} // namespace minuend::sic1
