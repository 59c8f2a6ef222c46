#pragma once

#include "machines/subleq/jit/backend/lowering.hpp"
#include "machines/subleq/jit/backend/x64/layout.hpp"

namespace minuend::subleq::jit::x64 {

/// Gives host registers to the temps of one block. Pinned words are not disturbed before the commit.
class Registers {
public:
    Registers(x86::Assembler& assembler, const Layout& layout)
        : assembler_(assembler), layout_(layout), guest_(layout.guest()) {}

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
    const Layout& layout_;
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
