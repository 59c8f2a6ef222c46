#include "machines/subleq/jit/statistics.hpp"

#include "core/numbers.hpp"

#include <fmt/core.h>

namespace minuend::subleq::jit {

std::string summarise(const Statistics& statistics, std::uint64_t instructions) {
    const Statistics& s = statistics;
    return fmt::format("jit: {} of {} instructions translated, {} skipped as idle; ", with_commas(s.native),
                       with_commas(instructions), with_commas(s.skipped)) +
           fmt::format("exits: {} untranslated, {} budget, {} guard\n", s.exits[0], s.exits[1], s.exits[2]) +
           fmt::format("jit: {} baseline functions from {} instructions; {} tiered up\n",
                       s.baseline_functions, s.baseline_decoded, s.tiered_up) +
           fmt::format("jit: {} regions from {} instructions; {} recompiled ({} with selects, {} with "
                       "searches); {} summaries\n",
                       s.regions, s.decoded, s.recompiled, s.selects, s.tables, s.summaries) +
           fmt::format("jit: {} invalidated; {} caches, at most {} of code\n", s.invalidated, s.caches,
                       format_bytes(s.peak_code_bytes));
}

} // namespace minuend::subleq::jit
