#pragma once

#include <string>
#include <string_view>

namespace minuend::esi::compiler {

/// gcc writes an "m" operand of inline assembly as `8(a5)` or `%lo(name)(a5)`, which is not valid in `.word`.
/// The first becomes an indirect operand whose pointer is set just before the line, and the second the plain
/// name. Other lines are unchanged.
std::string rewrite_memory_operands(std::string_view assembly);

} // namespace minuend::esi::compiler
