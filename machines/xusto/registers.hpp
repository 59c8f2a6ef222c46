#pragma once

#include "machines/xusto/cursor.hpp"

namespace minuend::xusto {

namespace flag {
inline constexpr std::uint8_t execute = 0x01;
inline constexpr std::uint8_t pushchar = 0x02;
inline constexpr std::uint8_t exception = 0x20;
inline constexpr std::uint8_t verbose = 0x40;
inline constexpr std::uint8_t debug = 0x80;
} // namespace flag

struct Registers {
    Cursor cursor;
    Point portal;
    std::uint8_t other_flags = flag::execute; ///< all but PUSHCHAR, which the cursor holds

    std::uint8_t flags() const { return other_flags | (cursor.pushing ? flag::pushchar : 0); }
    bool has(std::uint8_t any_of) const { return (flags() & any_of) != 0; }
    void set_flags(std::uint8_t flags) {
        cursor.pushing = (flags & flag::pushchar) != 0;
        other_flags = flags & ~flag::pushchar;
    }
};

} // namespace minuend::xusto
