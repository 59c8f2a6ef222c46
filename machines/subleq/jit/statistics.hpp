#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace minuend::subleq::jit {

struct Statistics {
    std::uint64_t native = 0;             ///< instructions
    std::uint64_t skipped = 0;            ///< instructions of idle loops
    std::array<std::uint64_t, 3> exits{}; ///< by Frame::Reason
    std::uint64_t drafts = 0;
    std::uint64_t drafted = 0; ///< instructions
    std::uint64_t promoted = 0;
    std::uint64_t regions = 0;
    std::uint64_t optimised = 0;
    std::uint64_t decoded = 0;
    std::uint64_t selects = 0; ///< regions in which a branch became one
    std::uint64_t tables = 0;  ///< regions in which branches became look-ups
    std::uint64_t invalidated = 0;
    std::uint64_t caches = 0;
    std::uint64_t peak_code_bytes = 0;
};

/// Some lines for people, about a run of so many instructions.
std::string summarise(const Statistics& statistics, std::uint64_t instructions);

} // namespace minuend::subleq::jit
