#pragma once

#include <cstdint>
#include <string_view>
#include <utility>

namespace minuend::subleq::jit {

/// A switch for each optimisation, so that a fault can be bisected. None of them changes a result.
struct Options {
    bool translate = true;   ///< without it, everything is interpreted an instruction at a time
    bool draft = true;       ///< translate warm code in one quick pass, before it has proved hot
    bool fold = true;        ///< take words that have never changed as constants
    bool pin = true;         ///< keep the busiest guest words in host registers
    bool propagate = true;   ///< carry known values from block to block
    bool dead_writes = true; ///< drop writes that nothing can see
    bool speculate = true;   ///< translate register-only paths before they have run
    bool inlining = true;    ///< copy small regions into those that jump to them
    bool select = true;      ///< turn unpredictable branches into conditional moves
    bool tables = true;      ///< turn trees of branches on a word's bits into look-ups
    bool link = true;        ///< jump straight from region to region
    bool returns = true;     ///< make calls and returns with the host's own, which it predicts
    bool idle = true;        ///< skip loops that provably do nothing

    bool eager = false; ///< translate and optimise almost at once, whatever it costs; for testing
    bool stats = false; ///< log a summary when the engine is destroyed
    bool log = false;   ///< log each translation
    std::uint64_t cache_bytes = 64 << 20;
};

/// Reads a list such as "no-select,no-pin,stats,cache=1048576". Throws Error for an unknown name.
Options parse_options(std::string_view list);
/// Whether a list rules out the `jit` engine, as "0" does. Unknown names are passed over.
bool turns_jit_off(std::string_view list);

} // namespace minuend::subleq::jit
