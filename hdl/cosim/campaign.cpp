#include "hdl/cosim/campaign.hpp"

#include "hdl/cosim/shrinker.hpp"
#include "hdl/parameters.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/subleq/cpu/cycle_engine.hpp"

#include <algorithm>

namespace minuend::hdl {

Campaign::Campaign(const Registry& registry, Description description, std::vector<std::string> pinned,
                   const CheckOptions& options)
    : registry_(registry), description_(std::move(description)), pinned_(std::move(pinned)),
      options_(options), sample_(build_sample()), coverage_(machine()), last_description_(description_) {}

std::unique_ptr<Machine> Campaign::build_sample() {
    std::unique_ptr<Machine> sample = build_machine(registry_, description_, sample_host_);
    const Trial blank{.words = std::vector<Word>(trial_image_words(machine_for_core(*sample)))};
    sample->load(blank.program(sample->bus().shape()));
    return sample;
}

std::unique_ptr<Machine> Campaign::boot(const Trial& trial, Host& host) {
    if (trial.overrides != last_overrides_) {
        last_description_ = parse_description(
            registry_, SourceText::from_bytes(description_.name, description_.yaml), trial.overrides);
        last_overrides_ = trial.overrides;
    }
    std::unique_ptr<Machine> booted = build_machine(registry_, last_description_, host);
    booted->load(trial.program(booted->bus().shape()));
    return booted;
}

Trial Campaign::generate(std::uint64_t seed) const {
    Trial trial = generate_trial(machine(), seed);
    std::erase_if(trial.overrides, [&](const std::string& setting) {
        const std::string key = setting.substr(0, setting.find('=') + 1);
        return std::ranges::any_of(pinned_,
                                   [&](const std::string& pinned) { return pinned.starts_with(key); });
    });
    if (options_.jitter != 0) {
        trial.jitter = options_.jitter;
    }
    return trial;
}

std::optional<Mismatch> Campaign::run(const Trial& trial, Core& core) {
    ScriptedHost host(trial.input, description_.clock_rate);
    const std::unique_ptr<Machine> booted = boot(trial, host);
    subleq::SubleqMachine& model = machine_for_core(*booted);
    // A shorter image can move the end of memory, which the core was built with.
    if (model.cpu().halt_boundary() != machine().cpu().halt_boundary()) {
        return std::nullopt;
    }
    CheckOptions options = options_;
    options.jitter = trial.jitter;
    options.seed = trial.seed;
    coverage_.start_program();
    Lockstep lockstep(model, core, options, [&](const ModelStep& step) { coverage_.note(model, step); });
    try {
        lockstep.run({.instructions = trial.max_instructions});
    } catch (const Mismatch& mismatch) {
        return mismatch;
    }
    totals_.instructions += model.counters().instructions;
    totals_.cycles += lockstep.clocks();
    return std::nullopt;
}

Trial Campaign::shrink(const Trial& failing, CoreMaker make_core) {
    const auto failure_of = [&](const Trial& trial) -> std::optional<std::uint64_t> {
        const std::unique_ptr<Core> core(make_core());
        const std::optional<Mismatch> mismatch = run(trial, *core);
        return mismatch ? std::optional(mismatch->instruction()) : std::nullopt;
    };
    const auto state_after = [&](const Trial& trial, std::uint64_t instructions) {
        ScriptedHost host(trial.input, description_.clock_rate);
        const std::unique_ptr<Machine> booted = boot(trial, host);
        subleq::SubleqMachine& model = machine_for_core(*booted);
        subleq::CycleEngine(model).run({.instructions = instructions});
        Midpoint midpoint{trial.words, model.cpu().registers().pc};
        for (std::size_t i = 0; i < midpoint.words.size(); ++i) {
            const Address address = i * model.spec().stride();
            const Bus::Region* region = model.bus().region_at(address);
            if (region != nullptr && region->storage != nullptr) {
                midpoint.words[i] = model.bus().peek(address).value_or(0);
            }
        }
        return midpoint;
    };
    return hdl::shrink(failing, machine().spec(), {failure_of, state_after});
}

} // namespace minuend::hdl
