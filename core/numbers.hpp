#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace minuend {

// Numbers in descriptions and on the command line: decimal, 0x, 0o or 0b, with optional `_` between
// digits. A leading zero (`010`) is refused as ambiguous. Each throws an Error that says what is wrong.
std::uint64_t parse_unsigned(std::string_view text);
std::int64_t parse_signed(std::string_view text);
double parse_real(std::string_view text);

/// 1234567 as "1,234,567".
std::string with_commas(std::uint64_t value);
/// 1610612736 as "1.5 GiB".
std::string format_bytes(std::uint64_t bytes);

} // namespace minuend
