#pragma once

#include "machines/esi/compiler/operation.hpp"

namespace minuend::esi::compiler {

/// Removes a block's dead operations, and merges each one whose result is read once into its reader, where
/// that saves work. A chain of shifts and masks thus becomes one right shift, or none if the result is only
/// compared.
void combine_operations(Operations& operations, RegisterSet live_out);

} // namespace minuend::esi::compiler
