#pragma once

#include "core/types.hpp"

#include <optional>
#include <string>

namespace minuend::evochora {

/// The type of a value. Only registers and stacks can hold a `vector`.
enum class Type : std::uint8_t { code, data, energy, structure, vector };

std::string_view name_of(Type type);
/// The scalar type with this name, in any case.
std::optional<Type> type_named(std::string_view name);

/// One cell of the world, or a scalar in a register: the type in the low four bits, the signed payload above.
struct Cell {
    static constexpr unsigned type_bits = 4;
    static constexpr unsigned max_payload_bits = 32 - type_bits;

    std::int32_t bits = 0;

    /// Wraps the payload to `payload_bits`.
    static constexpr Cell of(Type type, std::int64_t payload, unsigned payload_bits = max_payload_bits) {
        const auto at_top =
            static_cast<std::int32_t>(static_cast<std::uint32_t>(payload) << (32 - payload_bits));
        return {(at_top >> (max_payload_bits - payload_bits)) | static_cast<std::int32_t>(type)};
    }
    static constexpr Cell from_word(Word word) { return {static_cast<std::int32_t>(word)}; }

    constexpr Word word() const { return static_cast<std::uint32_t>(bits); }
    constexpr Type type() const { return static_cast<Type>(bits & ((1 << type_bits) - 1)); }
    constexpr std::int32_t payload() const { return bits >> type_bits; }
    constexpr bool empty() const { return bits == 0; }
    constexpr bool is_scalar() const { return type() < Type::vector; }
    void serialize(auto& archive) { archive(bits); }
    bool operator==(const Cell&) const = default;
};

/// "DATA:-3".
std::string to_text(Cell cell);

} // namespace minuend::evochora
