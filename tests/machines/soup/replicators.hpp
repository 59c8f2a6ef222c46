#pragma once

#include "machines/loader.hpp"
#include "machines/program_loader.hpp"
#include "machines/soup/dialect.hpp"
#include "tests/support/rig.hpp"

#include <string>

namespace minuend::soup {

inline constexpr std::array all_dialects{Dialect::pointer_branch, Dialect::direct_branch, Dialect::relative};

/// The dialect's example: a replicator and a blank partner, `copies` times over.
inline Bytes replicators(Dialect dialect, unsigned copies = 1) {
    const std::string machine(machine_of(dialect));
    const Bytes one = load_program(test::registry(), load_description(test::registry(), machine),
                                   "builtin:firmware/" + machine + "/replicator.s")
                          .image;
    Bytes all;
    for (unsigned copy = 0; copy < copies; ++copy) {
        all.insert(all.end(), one.begin(), one.end());
    }
    return all;
}

} // namespace minuend::soup
