#include "machines/subleq/jit/registration.hpp"

#include "core/registry.hpp"
#include "machines/subleq/jit/engine.hpp"

#include <cstdlib>

namespace minuend {

void add_jit_engine(Registry& registry) {
    EngineType type{.name = "jit", .cpu = "subleq", .preference = 3};
#ifdef MINUEND_JIT
    using namespace subleq;
    type.objection = [](const Machine& machine) {
        return jit::JitEngine::objection(dynamic_cast<const SubleqMachine&>(machine));
    };
    type.make = [](Machine& machine) {
        const char* list = std::getenv("MINUEND_JIT");
        return std::make_unique<jit::JitEngine>(dynamic_cast<SubleqMachine&>(machine),
                                                jit::parse_options(list != nullptr ? list : ""));
    };
#else
    type.objection = [](const Machine& /*machine*/) {
        return "this build has no JIT (it needs an x86-64 host)";
    };
#endif
    registry.engines.push_back(std::move(type));
}

} // namespace minuend
