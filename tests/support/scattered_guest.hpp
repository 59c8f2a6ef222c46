#pragma once

#include "machines/subleq/cpu/spec.hpp"
#include "tests/support/random_map.hpp"

#include <map>

namespace minuend::test {

struct ScatteredGuest {
    Address start = 0;
    std::map<Address, Word> words;
};

/// A short loop for any SUBLEQ CPU, whose code, data and pointers lie at the edges of the map's devices.
/// The map must have a memory.
ScatteredGuest scattered_guest(const subleq::Spec& spec, RandomMap& map, Choices& choices);

} // namespace minuend::test
