#pragma once

#include "machines/subleq/cpu/machine.hpp"

#include <string>
#include <vector>

namespace minuend::hdl {

/// A program, and all else that decides how it runs.
struct Trial {
    std::vector<Word> words; ///< from address 0
    std::string input;
    std::vector<std::string> overrides; ///< of the description
    std::uint64_t jitter = 0;
    std::uint64_t seed = 0; ///< of the jitter
    std::uint64_t max_instructions = 0;

    Program program(const BusShape& shape) const;
};

/// The words of an image that suits generate_trial(), for a machine with no program in it yet.
/// Throws an Error if it has too little memory at its start address.
std::uint64_t trial_image_words(const subleq::SubleqMachine& machine);

/// A random program that is likely to reach the machine's corners and unlikely to end at once. The same
/// seed gives the same trial on every host. `machine` has an image of trial_image_words() loaded.
Trial generate_trial(const subleq::SubleqMachine& machine, std::uint64_t seed);

} // namespace minuend::hdl
