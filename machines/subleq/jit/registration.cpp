#include "machines/subleq/jit/registration.hpp"

#include "core/error.hpp"
#include "core/registry.hpp"
#include "machines/subleq/interp/loop_engine.hpp"
#include "machines/subleq/jit/cache/arena.hpp"
#include "machines/subleq/jit/engine.hpp"

namespace minuend {

namespace {

using subleq::SubleqMachine;
using subleq::jit::TranslatingEngine;

/// The switches are parsed only when an engine that uses them is made, so a mistake does not stop other
/// engines.
struct JitSwitches {
    std::string list;
    std::string origin;

    subleq::jit::Options options() const {
        try {
            return subleq::jit::parse_options(list);
        } catch (const Error& error) {
            throw Error(origin + ": " + error.what());
        }
    }
};

std::unique_ptr<Engine> make_interp_engine(const JitSwitches& switches, Machine& any) {
    auto& machine = dynamic_cast<SubleqMachine&>(any);
    const subleq::jit::Options options = switches.options();
    if (!options.translate || TranslatingEngine::objection(machine)) {
        return std::make_unique<subleq::LoopEngine>(machine);
    }
    return std::make_unique<TranslatingEngine>(machine, subleq::jit::make_bytecode_backend(), options);
}

std::optional<std::string> objection_to_jit(const JitSwitches& switches, const Machine& machine) {
    if (subleq::jit::turns_jit_off(switches.list)) {
        return "it is turned off by " + switches.origin;
    }
    if (subleq::jit::make_native_backend() == nullptr) {
        return "this build has no JIT, which needs AsmJit and a backend for the host's processor";
    }
    if (!subleq::jit::host_runs_generated_code()) {
        return "this host does not allow generated code";
    }
    return TranslatingEngine::objection(dynamic_cast<const SubleqMachine&>(machine));
}

std::unique_ptr<Engine> make_jit_engine(const JitSwitches& switches, Machine& machine) {
    const subleq::jit::Options options = switches.options();
    if (!options.translate) {
        return make_interp_engine(switches, machine);
    }
    return std::make_unique<TranslatingEngine>(dynamic_cast<SubleqMachine&>(machine),
                                               subleq::jit::make_native_backend(), options);
}

} // namespace

void add_fast_engines(Registry& registry, const std::string& list, const std::string& origin) {
    const JitSwitches switches{list, origin};
    std::erase_if(registry.engines, [](const EngineType& engine) {
        return engine.cpu == "subleq" && (engine.name == "interp" || engine.name == "jit");
    });
    registry.engines.push_back({"interp", "subleq", 2, {}, std::bind_front(make_interp_engine, switches)});
    registry.engines.push_back({"jit", "subleq", 3, std::bind_front(objection_to_jit, switches),
                                std::bind_front(make_jit_engine, switches)});
}

} // namespace minuend
