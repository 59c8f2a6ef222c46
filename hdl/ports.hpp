#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace minuend::hdl {

enum class Direction : std::uint8_t { input, output, inout };

struct DeclaredPort {
    std::string name;
    Direction direction = Direction::input;
    unsigned bits = 0;
    int low_bit = 0;
};

/// The ports in the header that Verilator wrote for a module.
std::vector<DeclaredPort> declared_ports(std::string_view header);

/// Checks that a core has the project's ports. Throws an Error that lists each one that is missing, unknown,
/// of the wrong direction or of the wrong width. With `wide_addresses`, an address may be wider than a word.
void check_ports(const std::vector<DeclaredPort>& ports, unsigned word_bits, bool wide_addresses,
                 std::string_view core_name);

} // namespace minuend::hdl
