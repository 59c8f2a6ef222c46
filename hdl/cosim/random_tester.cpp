#include "hdl/cosim/random_tester.hpp"

#include "hdl/parameters.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/subleq/cpu/cycle_engine.hpp"

#include <algorithm>

namespace minuend::hdl {

std::unique_ptr<Machine> build_blank_machine(const Registry& registry, const Description& description,
                                             Host& host) {
    std::unique_ptr<Machine> machine = build_machine(registry, description, host);
    const TestCase blank{.words = std::vector<Word>(test_image_words(machine_for_core(*machine)))};
    machine->load(blank.program(machine->bus().shape()));
    return machine;
}

RandomTester::RandomTester(const Registry& registry, Description description,
                           std::vector<std::string> user_overrides, const CheckOptions& options)
    : registry_(registry), description_(std::move(description)), user_overrides_(std::move(user_overrides)),
      options_(options), prototype_(build_blank_machine(registry, description_, prototype_host_)),
      coverage_(machine()), last_description_(description_) {}

const Description& RandomTester::description_for(const TestCase& test) {
    if (test.overrides != last_overrides_) {
        last_description_ = parse_description(
            registry_, SourceText::from_bytes(description_.name, description_.yaml), test.overrides);
        last_overrides_ = test.overrides;
    }
    return last_description_;
}

CheckOptions RandomTester::options_for(const TestCase& test) const {
    CheckOptions options = options_;
    options.jitter = test.jitter;
    options.seed = test.seed;
    return options;
}

std::unique_ptr<Machine> RandomTester::boot(const TestCase& test, Host& host) {
    std::unique_ptr<Machine> booted = build_machine(registry_, description_for(test), host);
    booted->load(test.program(booted->bus().shape()));
    return booted;
}

TestCase RandomTester::generate(std::uint64_t seed) const {
    TestCase test = generate_test_case(machine(), seed);
    std::erase_if(test.overrides, [&](const std::string& setting) {
        const std::string key = setting.substr(0, setting.find('=') + 1);
        return std::ranges::any_of(user_overrides_, [&](const std::string& user_override) {
            return user_override.starts_with(key);
        });
    });
    if (options_.jitter != 0) {
        test.jitter = options_.jitter;
    }
    return test;
}

std::optional<Mismatch> RandomTester::run(const TestCase& test, Core& core) {
    ScriptedHost host(test.input, description_.clock_rate);
    const std::unique_ptr<Machine> booted = boot(test, host);
    subleq::SubleqMachine& model = machine_for_core(*booted);
    // A shorter image can move the end of memory, which the core was built with.
    if (model.cpu().halt_boundary() != machine().cpu().halt_boundary() ||
        model.cpu().last_unwrapped() != machine().cpu().last_unwrapped()) {
        return std::nullopt;
    }
    coverage_.start_program();
    Lockstep lockstep(model, core, options_for(test),
                      [&](const ModelStep& step) { coverage_.note(model, step); });
    try {
        lockstep.run({.instructions = test.max_instructions});
        lockstep.finish();
    } catch (const Mismatch& mismatch) {
        return mismatch;
    }
    totals_.instructions += lockstep.last_agreed();
    totals_.cycles += lockstep.clocks();
    passed_unwaived_ += lockstep.has_used_waiver() ? 0 : 1;
    if (!lockstep.early_end().empty()) {
        ++early_ends_[lockstep.early_end()];
    }
    return std::nullopt;
}

RepeatableRun RandomTester::repeatable(const TestCase& test) {
    return {.description = description_for(test),
            .program = test.program(machine().bus().shape()),
            .input = test.input,
            .options = options_for(test)};
}

std::uint64_t RandomTester::passes_with(const Neighbour& neighbour, CoreMaker make_core,
                                        std::uint64_t tests) const {
    CheckOptions options = options_;
    options.binding = neighbour.binding;
    try {
        RandomTester other(registry_, with_setting(registry_, description_, neighbour.setting),
                           user_overrides_, options);
        for (std::uint64_t seed = 0; seed < tests; ++seed) {
            const std::unique_ptr<Core> core(make_core());
            other.run(other.generate(seed), *core);
        }
        return other.passed_unwaived_;
    } catch (const Error&) {
        return 0; // No random program fits that machine.
    }
}

std::pair<std::vector<Word>, Address> RandomTester::state_after(const TestCase& test,
                                                                std::uint64_t instructions) {
    ScriptedHost host(test.input, description_.clock_rate);
    const std::unique_ptr<Machine> booted = boot(test, host);
    subleq::SubleqMachine& model = machine_for_core(*booted);
    subleq::CycleEngine(model).run({.instructions = instructions});
    std::vector<Word> words = test.words;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const Address address = i * model.spec().stride();
        const Bus::Region* region = model.bus().region_at(address);
        if (region != nullptr && region->storage != nullptr) {
            words[i] = model.bus().peek(address).value_or(0);
        }
    }
    return {words, model.cpu().registers().pc};
}

} // namespace minuend::hdl
