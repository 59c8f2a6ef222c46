#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

namespace minuend {

/// A guest word, zero-extended from the machine's width.
using Word = std::uint64_t;
/// A guest address in the machine's own unit: bytes on ESI, words on subleq16.
using Address = std::uint64_t;
using Bytes = std::vector<std::uint8_t>;

inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

inline std::string_view as_text(std::span<const std::uint8_t> bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// Work done since power-on.
struct Counters {
    std::uint64_t instructions = 0;
    std::uint64_t cycles = 0;
    bool operator==(const Counters&) const = default;
};

constexpr Word low_bits(unsigned bits) {
    return bits >= 64 ? ~Word{0} : (Word{1} << bits) - 1;
}

constexpr std::int64_t sign_extend(Word value, unsigned bits) {
    return static_cast<std::int64_t>(value << (64 - bits)) >> (64 - bits);
}

} // namespace minuend
