#pragma once

#include "core/types.hpp"

#include <bit>
#include <cstring>

namespace minuend {

static_assert(std::endian::native == std::endian::little, "guest words are kept in host byte order");

/// Loads an integer from an address that need not be aligned.
template <typename Cell>
Cell load_cell(const std::uint8_t* at) {
    Cell cell{};
    std::memcpy(&cell, at, sizeof cell);
    return cell;
}

template <typename Cell>
void store_cell(std::uint8_t* at, Word value) {
    const auto cell = static_cast<Cell>(value);
    std::memcpy(at, &cell, sizeof cell);
}

/// A little-endian word of 1, 2, 4 or 8 bytes.
inline Word load_word(const std::uint8_t* at, unsigned bytes) {
    switch (bytes) {
    case 1: return *at;
    case 2: return load_cell<std::uint16_t>(at);
    case 4: return load_cell<std::uint32_t>(at);
    default: return load_cell<std::uint64_t>(at);
    }
}

inline void store_word(std::uint8_t* at, unsigned bytes, Word value) {
    switch (bytes) {
    case 1: return store_cell<std::uint8_t>(at, value);
    case 2: return store_cell<std::uint16_t>(at, value);
    case 4: return store_cell<std::uint32_t>(at, value);
    default: return store_cell<std::uint64_t>(at, value);
    }
}

} // namespace minuend
