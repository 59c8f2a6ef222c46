#pragma once

#include "machines/subleq/interp/loop_engine.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/translating.hpp"

#include <catch2/catch.hpp>

namespace minuend::test {

/// Runs a source with and without translation, and requires the same state from both.
inline subleq::jit::Statistics agree_with_interpreter(const std::string& machine, const std::string& source,
                                                      std::uint64_t instructions,
                                                      const subleq::jit::Options& options = {}) {
    const Scratch scratch;
    const std::string path = scratch.write("guest.s", ".include \"lib/macros.s\"\n" + source);
    Rig fast({machine, {"devices.timer.period=20011"}}, path);
    Rig plain({machine, {"devices.timer.period=20011"}}, path);
    const subleq::jit::Statistics& statistics = translate_with(fast, options);
    auto& model = dynamic_cast<subleq::SubleqMachine&>(*plain.machine);
    model.use_engine("loop", std::make_unique<subleq::LoopEngine>(model));
    for (const std::uint64_t limit : {instructions / 2 + 1, instructions}) {
        REQUIRE(fast.run(limit) == Stop::limit);
        plain.run(limit);
        REQUIRE(fast.state() == plain.state());
    }
    return statistics;
}

} // namespace minuend::test
