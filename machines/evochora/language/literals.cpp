#include "machines/evochora/language/line.hpp"

#include "core/numbers.hpp"
#include "machines/evochora/language/image.hpp"

#include <algorithm>
#include <charconv>
#include <fmt/core.h>

namespace minuend::evochora {

namespace {

int take_base(std::string_view& digits) {
    for (const auto& [prefix, base] : {std::pair{"0X", 16}, {"0B", 2}, {"0O", 8}}) {
        if (digits.starts_with(prefix)) {
            digits.remove_prefix(2);
            return base;
        }
    }
    return digits.starts_with('0') ? 8 : 10;
}

} // namespace

std::int32_t parse_number(const Token& token) {
    std::string text = upper_case(token.text);
    const bool has_stray_separator = text.starts_with('_') || text.ends_with('_');
    std::erase(text, '_');
    std::string_view digits = text;
    const bool negative = digits.starts_with('-');
    digits.remove_prefix(negative || digits.starts_with('+') ? 1 : 0);
    const int base = take_base(digits);
    std::uint32_t magnitude = 0;
    const char* const last = digits.data() + digits.size();
    const auto [end, error] = std::from_chars(digits.data(), last, magnitude, base);
    if (error == std::errc::invalid_argument || end != last || has_stray_separator) {
        reject(token, fmt::format("'{}' is not a number{}", token.text,
                                  base == 8 ? "; a leading 0 means octal" : ""));
    }
    // Only decimal numbers are kept from setting the sign bit.
    const std::uint64_t most = negative ? low_bits(31) + 1 : low_bits(base == 10 ? 31 : 32);
    if (error != std::errc{} || magnitude > most) {
        reject(token, fmt::format("{} does not fit in 32 bits", token.text));
    }
    return static_cast<std::int32_t>(negative ? 0 - magnitude : magnitude);
}

Cell parse_cell(const Token& token) {
    const std::size_t colon = token.text.find(':');
    if (colon == std::string::npos) {
        reject(token, fmt::format("expected a literal such as DATA:5, not '{}'", token.text));
    }
    if (const std::optional<Type> type = type_named(token.text.substr(0, colon))) {
        return Cell::of(*type, parse_number({token.text.substr(colon + 1), token.column}));
    }
    reject(token, fmt::format("unknown type '{}'; the types are CODE, DATA, ENERGY and STRUCTURE",
                              token.text.substr(0, colon)));
}

Vector parse_vector(const Token& token, unsigned axes) {
    if (std::ranges::count(token.text, '|') + 1 != axes) {
        reject(token,
               fmt::format("expected a vector with {} component{}, one for each axis of the world, not '{}'",
                           axes, axes == 1 ? "" : "s", token.text));
    }
    Vector vector;
    for (const std::string_view component : split(token.text, "|")) {
        vector.push_back(parse_number({std::string(component), token.column}));
    }
    return vector;
}

Vector parse_position(const Token& token, unsigned axes) {
    Vector position = parse_vector(token, axes);
    for (const std::int64_t component : position) {
        if (!Image::is_in_range(component)) {
            reject(token, fmt::format("{} is beyond the largest world, of {} cells", component,
                                      with_commas(Torus::max_cells)));
        }
    }
    return position;
}

bool looks_like_vector(const Token& token) {
    return token.text.find('|') != std::string::npos || token.text.find_first_of("0123456789+-") == 0;
}

} // namespace minuend::evochora
