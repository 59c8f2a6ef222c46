#pragma once

#include "devices/world/cell.hpp"
#include "devices/world/torus.hpp"
#include "machines/evochora/language/line.hpp"

namespace minuend::evochora {

// Each of these throws a SyntaxError that points at the token.

/// Signed; decimal, 0x, 0b, or octal with a leading 0; within 32 bits.
std::int32_t parse_number(const Token& token);
/// `TYPE:N`.
Cell parse_cell(const Token& token);
/// `X|Y|...`.
Vector parse_vector(const Token& token, unsigned axes);
/// A vector for .ORG, .DIR or .PLACE, whose components must lie within the largest world.
Vector parse_position(const Token& token, unsigned axes);

/// False for a label.
bool looks_like_vector(const Token& token);

} // namespace minuend::evochora
