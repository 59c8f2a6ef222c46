#include "machines/esi/compiler/line_table.hpp"

namespace minuend::esi::compiler {

bool can_read_lines() {
    return false;
}

std::vector<SourceLine> translated_lines(Bytes& /*executable*/, const std::vector<Origin>& /*origins*/) {
    return {};
}

} // namespace minuend::esi::compiler
