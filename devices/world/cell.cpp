#include "devices/world/cell.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

std::string_view name_of(Type type) {
    switch (type) {
    case Type::code: return "CODE";
    case Type::data: return "DATA";
    case Type::energy: return "ENERGY";
    case Type::structure: return "STRUCTURE";
    default: return "VEC";
    }
}

std::string to_text(Cell cell) {
    return fmt::format("{}:{}", name_of(cell.type()), cell.payload());
}

} // namespace minuend::evochora
