#pragma once

#include "machines/soup/kernel.hpp"

namespace minuend::soup {

/// The least score of a self-replicator.
inline constexpr unsigned replicator_score = 5;

/// cubff's test for self-replication. Each program runs beside noise, and so do four generations of what
/// it leaves there. Its score is how many bytes come out the same in several trials, in the poorer half.
/// `counter` seeds the first program's noise, and goes up by one for each.
std::vector<unsigned> replication_scores(Kernel& kernel, std::span<const std::uint8_t> programs,
                                         std::uint64_t counter);

} // namespace minuend::soup
