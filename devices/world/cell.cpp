#include "devices/world/cell.hpp"

#include "core/text/unicode.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::evochora {

std::string_view name_of(Type type) {
    constexpr std::string_view names[] = {"CODE", "DATA", "ENERGY", "STRUCTURE", "VEC"};
    return names[static_cast<std::size_t>(std::min(type, Type::vector))];
}

std::optional<Type> type_named(std::string_view name) {
    for (const Type type : {Type::code, Type::data, Type::energy, Type::structure}) {
        if (upper_case(name) == name_of(type)) {
            return type;
        }
    }
    return std::nullopt;
}

std::string to_text(Cell cell) {
    return fmt::format("{}:{}", name_of(cell.type()), cell.payload());
}

} // namespace minuend::evochora
