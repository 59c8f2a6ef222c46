#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace minuend::sic1 {

inline constexpr std::size_t instruction_bytes = 3;
inline constexpr std::size_t max_program_bytes = 253;
inline constexpr int last_address = 255;

struct BuiltinLabel {
    std::string_view name;
    std::size_t address;
};

inline constexpr std::array<BuiltinLabel, 4> builtin_labels{
    {{"@MAX", 252}, {"@IN", 253}, {"@OUT", 254}, {"@HALT", 255}}};

} // namespace minuend::sic1
