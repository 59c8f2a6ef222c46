#pragma once

#include "machines/xusto/path.hpp"

namespace minuend::xusto {

class Cpu;

/// What the cache knows of each cell.
struct CellMarks {
    Bytes on_a_path = Bytes(ProgramSpace::cell_count);
    Bytes changeable =
        Bytes(ProgramSpace::cell_count); ///< changed under a path once, or a device's; none may rely on it
    bool any_snooped = false;            ///< a device hears of reads of some cell, so `g` needs the bus
};

/// Follows the cursor as far as its way is known, and marks the cells that the path relies on.
Path compile_path(const Cpu& cpu, Cursor start, CellMarks& marks);

} // namespace minuend::xusto
