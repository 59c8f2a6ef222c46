#include "core/numbers.hpp"

#include "core/diagnostics.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <fmt/core.h>
#include <limits>

namespace minuend {
namespace {

[[noreturn]] void refuse_number(std::string_view text, std::string_view rest) {
    if (text.empty()) {
        throw Error("expected a number, but the value is empty");
    }
    const bool names_character = !rest.empty() && (rest.size() < text.size() || (rest[0] & 0x80) != 0);
    throw Error(fmt::format("'{}' is not a number{}", text,
                            names_character ? ": unexpected " + describe_character(rest) : ""));
}

std::string_view without_sign(std::string_view text) {
    return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

/// 16 for a character that is not a hexadecimal digit.
unsigned digit_value(char digit) {
    const auto lower = static_cast<char>(std::tolower(static_cast<unsigned char>(digit)));
    return std::min<std::size_t>(std::string_view("0123456789abcdef").find(lower), 16);
}

unsigned base_of(std::string_view digits) {
    if (digits.size() < 2 || digits[0] != '0') {
        return 10;
    }
    switch (std::tolower(static_cast<unsigned char>(digits[1]))) {
    case 'x': return 16;
    case 'o': return 8;
    case 'b': return 2;
    default: return 10;
    }
}

bool is_digit_separator(std::string_view digits, std::size_t at, unsigned base) {
    return digits[at] == '_' && at > 0 && at + 1 < digits.size() && digit_value(digits[at - 1]) < base &&
           digit_value(digits[at + 1]) < base;
}

void refuse_leading_zero(std::string_view text) {
    const std::string_view digits = without_sign(text);
    if (digits.size() > 1 && digits[0] == '0' && (digit_value(digits[1]) < 10 || digits[1] == '_')) {
        throw Error(
            fmt::format("'{}' is ambiguous: drop the leading zero for decimal, or write 0o for octal", text));
    }
}

std::uint64_t parse_magnitude(std::string_view text) {
    std::string_view digits = without_sign(text);
    const unsigned base = base_of(digits);
    digits.remove_prefix(base == 10 ? 0 : 2);
    if (digits.empty()) {
        refuse_number(text, {});
    }
    std::uint64_t value = 0;
    for (std::size_t at = 0; at < digits.size(); ++at) {
        if (is_digit_separator(digits, at, base)) {
            continue;
        }
        const unsigned digit = digit_value(digits[at]);
        if (digit >= base) {
            refuse_number(text, digits.substr(at));
        }
        if (__builtin_mul_overflow(value, base, &value) || __builtin_add_overflow(value, digit, &value)) {
            throw Error(fmt::format("{} does not fit in 64 bits", text));
        }
    }
    refuse_leading_zero(text);
    return value;
}

} // namespace

std::uint64_t parse_unsigned(std::string_view text) {
    const std::uint64_t value = parse_magnitude(text);
    if (text.starts_with('-') && value != 0) {
        throw Error(fmt::format("{} is negative; expected 0 or more", text));
    }
    return value;
}

std::int64_t parse_signed(std::string_view text) {
    const std::uint64_t magnitude = parse_magnitude(text);
    const bool negative = text.starts_with('-');
    if (magnitude > std::uint64_t{std::numeric_limits<std::int64_t>::max()} + (negative ? 1 : 0)) {
        throw Error(fmt::format("{} does not fit in 64 bits with a sign", text));
    }
    return static_cast<std::int64_t>(negative ? 0 - magnitude : magnitude);
}

double parse_real(std::string_view text) {
    const std::string_view digits = without_sign(text);
    const double sign = text.starts_with('-') ? -1 : 1;
    if (base_of(digits) != 10) {
        return sign * static_cast<double>(parse_magnitude(text));
    }
    if (digits.empty() || (digit_value(digits[0]) >= 10 && digits[0] != '.')) {
        refuse_number(text, digits);
    }
    std::string plain;
    for (std::size_t at = 0; at < digits.size(); ++at) {
        if (!is_digit_separator(digits, at, 10)) {
            plain += digits[at];
        }
    }
    double value = 0;
    const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
    if (end != plain.data() + plain.size()) {
        refuse_number(text, std::string_view(plain).substr(end - plain.data()));
    }
    if (error != std::errc{}) {
        throw Error(fmt::format("{} is out of range", text));
    }
    refuse_leading_zero(text);
    return sign * value;
}

std::string with_commas(std::uint64_t value) {
    std::string text = std::to_string(value);
    for (std::size_t end = text.size(); end > 3; end -= 3) {
        text.insert(end - 3, 1, ',');
    }
    return text;
}

std::string format_bytes(std::uint64_t bytes) {
    constexpr std::array<std::string_view, 7> units{"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    auto amount = static_cast<double>(bytes);
    std::size_t unit = 0;
    for (; amount >= 1024; ++unit) {
        amount /= 1024;
    }
    return fmt::format("{:g} {}", std::round(amount * 100) / 100, units[unit]);
}

} // namespace minuend
