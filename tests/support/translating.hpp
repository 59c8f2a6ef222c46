#pragma once

#include "machines/subleq/jit/engine.hpp"
#include "tests/support/rig.hpp"

namespace minuend::test {

/// Gives a machine a TranslatingEngine, with the native backend if the build has one.
inline subleq::jit::TranslatingEngine& use_translation(Rig& rig, const subleq::jit::Options& options) {
    namespace jit = subleq::jit;
    std::unique_ptr<jit::Backend> backend = jit::make_native_backend();
    auto owned = std::make_unique<jit::TranslatingEngine>(
        dynamic_cast<subleq::SubleqMachine&>(*rig.machine),
        backend ? std::move(backend) : jit::make_bytecode_backend(), options);
    jit::TranslatingEngine& engine = *owned;
    rig.machine->use_engine("jit", std::move(owned));
    return engine;
}

/// The same with the verifier on. Returns the engine's statistics, which stay up to date.
inline const subleq::jit::Statistics& translate_with(Rig& rig, subleq::jit::Options options) {
    options.verify = true;
    return use_translation(rig, options).statistics();
}

} // namespace minuend::test
