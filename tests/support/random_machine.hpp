#pragma once

#include "core/program.hpp"
#include "tests/support/choices.hpp"

#include <string>
#include <utility>
#include <vector>

namespace minuend::test {

/// A valid description, and a guest for it.
struct RandomMachine {
    std::string yaml;
    Program program;
    /// Stored once the program is loaded, since an image can only lie at address 0.
    std::vector<std::pair<Address, Word>> words;
    std::uint64_t instructions = 0; ///< enough to reach the fast engines' fast paths
    bool has_large_state = false;   ///< so it is compared only at the end
};

// random_subleq.cpp
/// Any word width and any keys, on a random memory map.
RandomMachine random_subleq(Choices& choices);
/// One of the built-in tapes with a few changes, on random bytes.
RandomMachine random_tape(Choices& choices);

// random_xusto.cpp
RandomMachine random_xusto(Choices& choices);
std::string random_xusto_source(Choices& choices);

// random_evochora.cpp
RandomMachine random_evochora(Choices& choices);
/// Well-formed instructions with small operands, so that organisms fork, collide and rewrite each other.
std::string random_evochora_source(Choices& choices, unsigned axes);

} // namespace minuend::test
