#pragma once

#include "core/types.hpp"

#include <string>

namespace minuend::test {

/// An ESI image that prints `>`, and then polls its input and prints the low byte of each value but 0.
/// It keeps a sum of its clock readings, so its state depends on when everything happened.
///
/// | Input        | Effect                          |
/// |--------------|---------------------------------|
/// | `!`          | the top left pixel turns red    |
/// | the A key    | the bottom right one turns green |
/// | `q`, or Q    | halts with exit code 7          |
/// | `f`          | faults                          |
std::string echo_guest(bool draws_at_once = false);

/// Little-endian 32-bit words.
std::string image_of_words(const std::vector<std::int32_t>& words);

} // namespace minuend::test
