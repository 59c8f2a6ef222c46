#pragma once

#include "machines/soup/kernel.hpp"

namespace minuend::soup {

/// The lowest score that counts as self-replication.
inline constexpr unsigned replicator_score = 5;

/// cubff's test for self-replication. In each of several trials, a program runs paired with noise, and so do
/// four generations of its offspring. The score is the number of bytes that enough trials reproduce, in the
/// half of the tape that has fewer. `counter` seeds the first program's noise, and goes up by one for each.
std::vector<unsigned> replication_scores(Kernel& kernel, std::span<const std::uint8_t> programs,
                                         std::uint64_t counter);

} // namespace minuend::soup
