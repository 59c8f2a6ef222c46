#pragma once

#include "machines/subleq/jit/ir.hpp"

#include <functional>

namespace minuend::subleq::jit {

/// Evaluates instructions from `pc` symbolically, through any jump whose outcome is known, up to a real
/// branch, a call, or an address for which `ends_at` is true. Adds the words that the result assumes to
/// `relied`. The block has no instructions if the first one needs the whole CPU.
Block build_block(const Guest& guest, Cell pc, const std::function<bool(Cell)>& ends_at,
                  std::vector<Cell>& relied);

} // namespace minuend::subleq::jit
