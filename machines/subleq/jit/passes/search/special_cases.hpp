#pragma once

#include "machines/subleq/jit/passes/search/diagram.hpp"

#include <optional>

// Routines often treat 0, or all small numbers, apart. A function of all the bits then needs a table with
// more rows and stages than that of any other value, so such cases are split off.

namespace minuend::subleq::jit {

/// The values of one selector that start with the first `levels` bits of `value`.
struct Prefix {
    Word32 value = 0;
    unsigned bits = 0; ///< of the selector
    unsigned levels = 0;
    unsigned first_level = 0; ///< the functions in question ignore the bits before it

    bool bit_at(unsigned level) const { return (value >> (bits - 1 - level) & 1) != 0; }
};

/// The function for just those values. It ignores the prefix's bits.
Diagram within(const Diagrams& diagrams, Diagram function, const Prefix& prefix);

/// A function that is the same for all other values, and has few nodes.
Diagram outside_of(Diagrams& diagrams, const Diagram& function, const Prefix& prefix);

/// The smallest or the largest values of a selector, if the function is much simpler without them.
std::optional<Prefix> special_range(Diagrams& diagrams, const Diagram& function, unsigned bits);

} // namespace minuend::subleq::jit
