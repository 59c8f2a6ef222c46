#include "frontend/score/judge.hpp"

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

/// Goes an instruction at a time, as the score is taken just after the last output.
Trial run_to_verdict(Machine& machine, const ScriptedHost& host, const Values& expected,
                     std::uint64_t max_cycles) {
    const subleq::Cpu& cpu = dynamic_cast<subleq::SubleqMachine&>(machine).cpu();
    Trial trial;
    for (std::size_t seen = 0; trial.right_outputs < expected.size();) {
        if (trial.cycles == max_cycles) {
            return trial;
        }
        trial.last_address = cpu.registers().pc;
        const Stop stop = machine.run({++trial.cycles});
        if (host.output().size() != seen) {
            const auto value = static_cast<std::int8_t>(std::stoi(host.output().substr(seen)));
            seen = host.output().size();
            if (value != expected[trial.right_outputs]) {
                trial.outcome = Trial::Outcome::wrong_output;
                trial.wrong_output = value;
                return trial;
            }
            ++trial.right_outputs;
        }
        if (stop != Stop::limit) {
            trial.outcome = Trial::Outcome::halted;
            return trial;
        }
    }
    trial.outcome = Trial::Outcome::passed;
    return trial;
}

Trial try_set(const Registry& registry, const Description& game, const Program& solution, const TestRow& set,
              std::uint64_t max_cycles) {
    ScriptedHost host(as_port_text(set.input));
    const std::unique_ptr<Machine> machine = build_machine(registry, game, host);
    machine->load(solution);
    choose_engine(registry, *machine, "cycle");
    Trial trial = run_to_verdict(*machine, host, set.output, max_cycles);

    Json report;
    machine->report(report);
    for (const Bus::Slot& slot : machine->bus().slots()) {
        slot.device->inspect(report[slot.type]);
    }
    trial.bytes = report["state"]["bytes_accessed"];
    trial.values_read = report["input_port"]["values_read"];
    trial.memory_is_empty = true;
    machine->dump(0, machine->dump_size(), [&](std::span<const std::uint8_t> bytes) {
        trial.memory_is_empty &= std::ranges::count(bytes, 0) == std::ssize(bytes);
    });
    return trial;
}

} // namespace

Values Trial::written(Values expected) const {
    expected.resize(right_outputs);
    if (outcome == Outcome::wrong_output) {
        expected.push_back(wrong_output);
    }
    return expected;
}

Verdict judge(const Registry& registry, const Description& game, const Program& solution,
              const std::vector<TestSet>& sets, std::uint64_t max_cycles) {
    Verdict verdict;
    for (const TestSet& set : sets) {
        const Trial trial = try_set(registry, game, solution, set.joined(), max_cycles);
        if (trial.outcome != Trial::Outcome::passed) {
            verdict.failure = trial;
            break;
        }
        if (verdict.sets_passed++ == 0) {
            verdict.score = trial;
        }
    }
    return verdict;
}

} // namespace minuend::sic1
