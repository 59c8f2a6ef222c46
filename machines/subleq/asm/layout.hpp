#pragma once

#include "machines/subleq/asm/module.hpp"

namespace minuend::esi {

struct Layout {
    Address start = 0; ///< of the first section that holds anything
    Address end = 0;   ///< of the last, zeros included
    Address constructors_start = 0;
    Address constructors_end = 0;
};

/// Gives every section an address: code, constants, data, then zeros, each kind in the order it was read.
/// Throws an Error if they do not fit.
Layout lay_out(Module& module);

/// The sections' bytes at their addresses, up to the last byte that is stored.
Bytes join_sections(const Module& module);

} // namespace minuend::esi
