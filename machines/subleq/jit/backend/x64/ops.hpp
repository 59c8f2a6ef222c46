#pragma once

#include "machines/subleq/jit/backend/x64/registers.hpp"

namespace minuend::subleq::jit::x64 {

/// Emits the instructions for single operations.
class OpEmitter {
public:
    OpEmitter(x86::Assembler& assembler, const Layout& layout, Registers& registers)
        : assembler_(assembler), layout_(layout), guest_(layout.guest()), registers_(registers) {}

    /// `failed` is where checks go, and `table` where lookups read.
    void start_block(const asmjit::Label& failed, const asmjit::Label& table);
    void emit(const Op& op);
    /// Sets the flags by the word that a temp holds.
    void test_word(Temp temp);

private:
    void emit_arithmetic(const Op& op);
    void emit_sum(const Op& op);
    void emit_select(const Op& op);
    void emit_check(const Op& op);
    void emit_effect(const Op& op);
    void emit_tally(const Op& op);
    void store(const x86::Mem& to, Temp value, Cell number);
    /// A register for the result that starts out holding operand `a`.
    x86::Gpd in_place(const Op& op);
    asmjit::Imm word_immediate(Cell value) const { return sign_extend(value, guest_.spec.shape.word_bits); }

    x86::Assembler& assembler_;
    const Layout& layout_;
    const Guest& guest_;
    Registers& registers_;
    asmjit::Label failed_;
    asmjit::Label table_;
    Temp in_flags_ = no_temp;
    bool table_in_rax_ = false;
};

} // namespace minuend::subleq::jit::x64
