#pragma once

#include "machines/subleq/jit/engine.hpp"
#include "tests/support/rig.hpp"

namespace minuend::test {

/// Gives a machine the translator, with the native backend where the build has one.
inline const subleq::jit::Statistics& translate_with(Rig& rig, subleq::jit::Options options) {
    namespace jit = subleq::jit;
    std::unique_ptr<jit::Backend> backend = jit::make_native_backend();
    auto engine = std::make_unique<jit::TranslatingEngine>(
        dynamic_cast<subleq::SubleqMachine&>(*rig.machine),
        backend ? std::move(backend) : jit::make_bytecode_backend(), options);
    const jit::Statistics& statistics = engine->statistics();
    rig.machine->use_engine("jit", std::move(engine));
    return statistics;
}

} // namespace minuend::test
