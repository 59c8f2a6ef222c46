#pragma once

#include "machines/subleq/jit/backend/x64/register_allocator.hpp"

#include <map>

namespace minuend::subleq::jit::x64 {

inline constexpr Word32 max_lea_scale = 8;

/// Emits the instructions for single operations.
class OpEmitter {
public:
    OpEmitter(const Environment& env, RegisterAllocator& registers) : env_(env), registers_(registers) {}

    /// Failed checks jump to `failed`.
    void start_block(const LoweredBlock& block, const asmjit::Label& failed);
    void emit(const Op& op);
    /// Sets the flags by the word that a temp holds.
    void test_word(Temp temp);
    /// Emits the constants that vector instructions have referred to.
    void emit_constants();

private:
    void emit_arithmetic(const Op& op);
    void emit_lea(const Op& op);
    void emit_select(const Op& op);
    void emit_check(const Op& op);
    void emit_effect(const Op& op);
    void emit_count_positive(const Op& op);
    void emit_count_multiples(const Op& op);
    void store(const x86::Mem& to, Temp value, Word32 number);
    /// A register for the result that starts out holding operand `a`.
    x86::Gpd in_place(const Op& op);
    asmjit::Imm word_immediate(Word32 value) const { return sign_extend(value, info_.spec.shape.word_bits); }

    const Environment& env_;
    x86::Assembler& assembler_ = env_.assembler;
    const TargetInfo& info_ = env_.info;
    RegisterAllocator& registers_;
    const LoweredBlock* block_ = nullptr;
    asmjit::Label failed_;
    std::map<std::array<Word32, 8>, asmjit::Label> constants_;
    Temp in_flags_ = no_temp;
};

} // namespace minuend::subleq::jit::x64
