#pragma once

#include "tests/support/choices.hpp"
#include "tests/support/rig.hpp"

namespace minuend::test {

struct SearchGuest {
    RigOptions rig;
    std::string source;
};

/// A machine, and a guest that never halts. It calls a few random bit-search routines with each of `rows`
/// sets of arguments in turn, and keeps a checksum of what they leave.
SearchGuest random_search_guest(Choices& choices, unsigned rows);

} // namespace minuend::test
