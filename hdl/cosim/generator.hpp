#pragma once

#include "machines/subleq/cpu/machine.hpp"

#include <string>
#include <vector>

namespace minuend::hdl {

/// A random program, with the input and timing that it runs with.
struct TestCase {
    std::vector<Word> words; ///< from address 0
    std::string input;
    std::vector<std::string> overrides; ///< of the description
    std::uint64_t jitter = 0;
    std::uint64_t seed = 0; ///< of the jitter
    std::uint64_t max_instructions = 0;

    Program program(const BusShape& shape) const;
};

/// The size in words of the images that generate_test_case() makes, for a machine with no program loaded.
/// Throws an Error if it has too little memory at its start address.
std::uint64_t test_image_words(const subleq::SubleqMachine& machine);

/// A random test that is biased toward corner cases, and unlikely to end at once. A seed gives the same test
/// on every host. `machine` must have an image of test_image_words() loaded.
TestCase generate_test_case(const subleq::SubleqMachine& machine, std::uint64_t seed);

} // namespace minuend::hdl
