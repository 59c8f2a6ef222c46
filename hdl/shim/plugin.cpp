// Compiled at run time together with one verilated core, as the entry point of a shared library.

#include "Vcore.h"
#include "hdl/shim/verilated_core.hpp"

extern "C" [[gnu::visibility("default")]] minuend::hdl::Core* minuend_make_core() {
    return minuend::hdl::make_verilated_core<Vcore>();
}
