#pragma once

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

namespace minuend::subleq::jit {

/// A switch for each optimisation, so that a fault can be bisected. None of them changes a result.
struct Options {
    bool translate = true;    ///< without it, everything is interpreted
    bool baseline = true;     ///< compile warm code in one quick pass
    bool fold = true;         ///< treat words that have never changed as constants
    bool pin = true;          ///< keep the most used guest words in host registers
    bool propagate = true;    ///< propagate constants from block to block
    bool merge = true;        ///< join blocks that always run one after the other
    bool dead_writes = true;  ///< remove writes that are never read
    bool speculate = true;    ///< compile register-only paths before they have run
    bool inlining = true;     ///< copy small regions into those that jump to them
    bool select = true;       ///< turn unpredictable branches into conditional moves
    bool tables = true;       ///< replace trees of branches on a word's bits by summaries
    bool closed_forms = true; ///< use masks and population counts in summaries, and not only tables
    bool share = true;        ///< reuse summaries from region to region
    bool prologues = true;    ///< start a summary at the tests that come before a search
    bool vectors = true;      ///< count several positive results with one vector instruction
    bool link = true;         ///< jump directly from one translation to another
    bool returns = true;      ///< use the host's return prediction for the guest's calls
    bool output = true;       ///< translate writes to a port that only prints
    bool ports = true;        ///< go from translated code to a port's instruction without the interpreter
    bool idle = true;         ///< skip idle loops

    bool eager = false;  ///< use eager_thresholds; for testing
    bool verify = false; ///< check the IR after each pass, and throw std::logic_error if it is invalid
    bool stats = false;  ///< log a summary when the engine is destroyed
    bool log = false;    ///< log a line for each region
    bool dump = false;   ///< log each region's IR too
    std::uint64_t cache_bytes = 64 << 20;
};

/// Reads a list such as "no-select,no-pin,stats,cache=1048576". Throws Error for an unknown name.
Options parse_options(std::string_view list);
/// The names of the switches that are on by default, each of which "no-" turns off.
std::vector<std::string_view> optimisation_switches();
/// Whether a list rules out the `jit` engine, as "0" does. Unknown names are passed over.
bool turns_jit_off(std::string_view list);

} // namespace minuend::subleq::jit
