#include "machines/subleq/jit/registration.hpp"

#include "core/registry.hpp"
#include "machines/subleq/jit/engine.hpp"
#include "machines/subleq/loop_engine.hpp"

#include <cstdlib>

namespace minuend {

namespace {

using subleq::SubleqMachine;
using subleq::jit::TranslatingEngine;

subleq::jit::Options options_from_environment() {
    const char* list = std::getenv("MINUEND_JIT");
    return subleq::jit::parse_options(list != nullptr ? list : "");
}

std::unique_ptr<Engine> make_interp_engine(Machine& any) {
    auto& machine = dynamic_cast<SubleqMachine&>(any);
    const subleq::jit::Options options = options_from_environment();
    if (!options.translate || TranslatingEngine::objection(machine)) {
        return std::make_unique<subleq::LoopEngine>(machine);
    }
    return std::make_unique<TranslatingEngine>(machine, subleq::jit::make_bytecode_backend(), options);
}

std::optional<std::string> objection_to_jit(const Machine& machine) {
    if (subleq::jit::make_native_backend() == nullptr) {
        return "this build has no JIT, which needs an x86-64 host";
    }
    if (!subleq::jit::host_runs_generated_code()) {
        return "this host does not allow generated code";
    }
    return TranslatingEngine::objection(dynamic_cast<const SubleqMachine&>(machine));
}

std::unique_ptr<Engine> make_jit_engine(Machine& machine) {
    const subleq::jit::Options options = options_from_environment();
    if (!options.translate) {
        return make_interp_engine(machine);
    }
    return std::make_unique<TranslatingEngine>(dynamic_cast<SubleqMachine&>(machine),
                                               subleq::jit::make_native_backend(), options);
}

} // namespace

void add_fast_engines(Registry& registry) {
    registry.engines.push_back({"interp", "subleq", 2, {}, make_interp_engine});
    registry.engines.push_back({"jit", "subleq", 3, objection_to_jit, make_jit_engine});
}

} // namespace minuend
