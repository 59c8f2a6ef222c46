#pragma once

#include "core/settings.hpp"
#include "machines/evochora/language/isa.hpp"

namespace minuend::evochora {

/// The CPU's keys, parsed once for the engines.
struct Rules {
    static constexpr std::uint64_t max_population = 1 << 24;

    struct Opcode {
        std::uint32_t cost = 0;
        std::uint8_t length = 1;
        bool claims = false; ///< its target cell takes part in conflict resolution
    };

    Rules(const Settings& cpu, unsigned axes);
    static std::vector<Key> keys();

    const Opcode& operator[](Op op) const { return opcodes[static_cast<std::size_t>(op)]; }

    std::array<Opcode, op_count> opcodes;
    unsigned payload_bits;
    std::int64_t initial_energy;
    std::int64_t max_energy;
    std::int64_t failure_penalty;
    std::uint32_t stack_depth;
    std::uint32_t call_depth;
    std::uint64_t max_organisms;
    bool peek_takes;
    std::int64_t take_surcharge;
    std::int64_t write_surcharge;
    double copy_error_rate;
    std::uint32_t copy_error_step;
};

} // namespace minuend::evochora
