#pragma once

#include <string>
#include <string_view>

namespace minuend::esi::compiler {

/// gcc writes an "m" operand of inline assembly as `8(a5)` or `%lo(name)(a5)`, which cannot be a word. This
/// makes such a `.word` line one that can: the first becomes a pointer that is set just before the line, and
/// the second the name. Other lines stay as they are.
std::string rewrite_memory_operands(std::string_view assembly);

} // namespace minuend::esi::compiler
