#pragma once

#include "tests/support/rig.hpp"

#include <string>

namespace minuend::test {

/// Names the first word on the bus that two copies of a machine disagree on; failing that, the first
/// register, byte of output or byte of saved state. Empty if there is none. It reads all of their memory.
std::string first_difference(const Rig& model, const Rig& other);

} // namespace minuend::test
