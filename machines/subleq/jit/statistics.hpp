#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace minuend::subleq::jit {

/// What an engine has done, for the `stats` switch and for tests.
struct Statistics {
    std::uint64_t native = 0;             ///< instructions run as translated code
    std::uint64_t skipped = 0;            ///< instructions of idle loops
    std::array<std::uint64_t, 3> exits{}; ///< by ExitReason
    std::uint64_t baseline_functions = 0;
    std::uint64_t baseline_decoded = 0; ///< instructions read to compile those
    std::uint64_t tiered_up = 0;        ///< baseline functions
    std::uint64_t regions = 0;
    std::uint64_t decoded = 0;     ///< instructions read to compile those
    std::uint64_t recompiled = 0;  ///< regions
    std::uint64_t selects = 0;     ///< regions in which a branch became a select
    std::uint64_t tables = 0;      ///< regions in which a bit search became a summary
    std::uint64_t summaries = 0;   ///< how many were derived
    std::uint64_t invalidated = 0; ///< translations of either tier
    std::uint64_t caches = 0;
    std::uint64_t peak_code_bytes = 0;
};

/// The text that `stats` prints after a run of so many instructions.
std::string summarise(const Statistics& statistics, std::uint64_t instructions);

} // namespace minuend::subleq::jit
