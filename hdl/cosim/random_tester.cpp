#include "hdl/cosim/random_tester.hpp"

#include "hdl/parameters.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/subleq/cpu/cycle_engine.hpp"

#include <algorithm>

namespace minuend::hdl {

RandomTester::RandomTester(const Registry& registry, Description description,
                           std::vector<std::string> user_overrides, const CheckOptions& options)
    : registry_(registry), description_(std::move(description)), user_overrides_(std::move(user_overrides)),
      options_(options), prototype_(build_prototype()), coverage_(machine()),
      last_description_(description_) {}

std::unique_ptr<Machine> RandomTester::build_prototype() {
    std::unique_ptr<Machine> prototype = build_machine(registry_, description_, prototype_host_);
    const TestCase blank{.words = std::vector<Word>(test_image_words(machine_for_core(*prototype)))};
    prototype->load(blank.program(prototype->bus().shape()));
    return prototype;
}

std::unique_ptr<Machine> RandomTester::boot(const TestCase& test, Host& host) {
    if (test.overrides != last_overrides_) {
        last_description_ = parse_description(
            registry_, SourceText::from_bytes(description_.name, description_.yaml), test.overrides);
        last_overrides_ = test.overrides;
    }
    std::unique_ptr<Machine> booted = build_machine(registry_, last_description_, host);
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
    if (model.cpu().halt_boundary() != machine().cpu().halt_boundary()) {
        return std::nullopt;
    }
    CheckOptions options = options_;
    options.jitter = test.jitter;
    options.seed = test.seed;
    coverage_.start_program();
    Lockstep lockstep(model, core, options, [&](const ModelStep& step) { coverage_.note(model, step); });
    try {
        lockstep.run({.instructions = test.max_instructions});
    } catch (const Mismatch& mismatch) {
        return mismatch;
    }
    totals_.instructions += model.counters().instructions;
    totals_.cycles += lockstep.clocks();
    return std::nullopt;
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
