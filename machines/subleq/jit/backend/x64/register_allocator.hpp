#pragma once

#include "machines/subleq/jit/backend/lowering.hpp"
#include "machines/subleq/jit/backend/x64/environment.hpp"

namespace minuend::subleq::jit::x64 {

/// Assigns host registers to the temps of one block. Pinned words keep their registers until
/// Op::Code::commit.
class RegisterAllocator {
public:
    explicit RegisterAllocator(const Environment& env) : env_(env) {}

    void start_block(const LoweredBlock& block);
    void start_op(std::size_t position);
    /// Frees the registers of the pinned words that the block overwrites.
    void commit();

    /// The temp's register, which is then locked until the next operation.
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
    static constexpr unsigned no_register = 255;

    struct TempState {
        std::size_t last_use = 0;
        unsigned reg = no_register;
        unsigned wanted = no_register;
        int slot = 0;
        bool is_pinned_input = false;
    };

    bool is_free(unsigned reg) const;
    unsigned take_any();
    x86::Gpd assign(Temp temp, unsigned reg);

    const Environment& env_;
    x86::Assembler& assembler_ = env_.assembler;
    const TargetInfo& info_ = env_.info;
    const LoweredBlock* block_ = nullptr;
    std::vector<TempState> temps_;
    std::array<Temp, 16> holders_{};
    unsigned usable_ = 0;
    unsigned locked_ = 0;
    std::size_t position_ = 0;
    int next_slot_ = 0;
};

} // namespace minuend::subleq::jit::x64
