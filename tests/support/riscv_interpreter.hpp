#pragma once

#include "core/types.hpp"

#include <string>

namespace minuend::test {

struct RiscvRun {
    std::string output;
    int status = 0;
    std::uint64_t instructions = 0; ///< none for the runtime's routines, such as memcpy
};

/// Runs what `minuend cc --save-elf` wrote, as a check on the translator: it has its own decoder and
/// arithmetic. `image` gives the data of the platform's assembly. There is no input, and time stands still.
RiscvRun run_riscv(const Bytes& executable, const Bytes& image, std::uint64_t max_instructions = unlimited);

} // namespace minuend::test
