#pragma once

#include "machines/subleq/jit/lowering.hpp"

#include <array>
#include <asmjit/x86.h>

namespace minuend::subleq::jit::x64 {

namespace x86 = asmjit::x86;

// rax is scratch within one operation. rcx, rdx and rsi, and any pin that is not in use, hold temps.
inline constexpr x86::Gpq ram_register = x86::rbx;
inline constexpr x86::Gpq counter_register = x86::rbp;
inline constexpr x86::Gpd positives_register = x86::r15d;
inline constexpr std::array<unsigned, 9> pin_registers{7, 8, 9, 10, 11, 12, 13, 14, 15};

// The stack frame that the gateway sets up.
inline constexpr int frame_slot = 0;
inline constexpr int armings_slot = 8;
inline constexpr int barred_slot = 12;
inline constexpr int first_spill_slot = 16;
inline constexpr int frame_bytes = 4088;

/// Gives host registers to the temps of one block. Pinned words are not disturbed before the commit.
class Registers {
public:
    Registers(x86::Assembler& assembler, const Guest& guest) : assembler_(assembler), guest_(guest) {}

    void start_block(const LoweredBlock& block);
    void start_op(std::size_t position);
    /// Frees the registers of the pinned words that the block overwrites.
    void commit();

    /// The temp's register, which then stays put for this operation.
    x86::Gpd use(Temp temp);
    /// Lets a register that use() gave be taken for something else within this operation.
    void release(const x86::Gpd& reg) { locked_ &= ~(1U << reg.id()); }
    /// A register for a result. It may be that of operand `first` or `second`, if that has no later use.
    x86::Gpd define(Temp result, Temp first = no_temp, Temp second = no_temp);
    /// Whether start_block() found the temp in a pinned register.
    bool is_bound(Temp temp) const { return temps_[temp].is_pinned_input; }

    /// Moves the block's results into the pinned registers, leaving the flags and rax alone.
    void finish_block();

private:
    static constexpr unsigned nowhere = 255;

    struct TempState {
        std::size_t last_use = 0;
        unsigned reg = nowhere;
        unsigned wanted = nowhere;
        int slot = 0;
        bool is_pinned_input = false;
    };

    bool is_free(unsigned reg) const;
    unsigned take_any();
    x86::Gpd assign(Temp temp, unsigned reg);

    x86::Assembler& assembler_;
    const Guest& guest_;
    const LoweredBlock* block_ = nullptr;
    std::vector<TempState> temps_;
    std::array<Temp, 16> holders_{};
    unsigned usable_ = 0;
    unsigned locked_ = 0;
    std::size_t position_ = 0;
    int next_slot_ = 0;
};

} // namespace minuend::subleq::jit::x64
