#pragma once

#include "machines/subleq/jit/x64/registers.hpp"

namespace minuend::subleq::jit::x64 {

/// Emits the instructions for single operations.
class OpEmitter {
public:
    OpEmitter(x86::Assembler& assembler, const Guest& guest, Registers& registers)
        : assembler_(assembler), guest_(guest), registers_(registers) {}

    /// `failed` is where checks go, and `table` where lookups read.
    void start_block(const asmjit::Label& failed, const asmjit::Label& table);
    void emit(const Op& op);
    /// Sets the flags by the word that a temp holds.
    void test_word(Temp temp);

    x86::Mem word_at(Cell address) const;
    /// The low part of a register that holds a guest word.
    x86::Gp narrow(const x86::Gpd& reg) const;
    void load(const x86::Gpd& to, const x86::Mem& from);

private:
    void emit_arithmetic(const Op& op);
    void emit_sum(const Op& op);
    void emit_select(const Op& op);
    void emit_check(const Op& op);
    void emit_effect(const Op& op);
    void emit_tally(const Op& op);
    x86::Mem data_word(const x86::Gpd& index) const;
    /// The byte for a word of the data reach, in an array that has one for every word.
    x86::Mem byte_for(const std::uint8_t* array, const x86::Gpd& index);
    void store(const x86::Mem& to, Temp value, Cell number);
    /// A register for the result that starts out holding operand `a`.
    x86::Gpd in_place(const Op& op);
    asmjit::Imm word_immediate(Cell value) const { return sign_extend(value, guest_.spec.shape.word_bits); }

    x86::Assembler& assembler_;
    const Guest& guest_;
    Registers& registers_;
    asmjit::Label failed_;
    asmjit::Label table_;
    Temp in_flags_ = no_temp;
    bool table_in_rax_ = false;
};

inline asmjit::Imm immediate(Cell value) {
    return static_cast<std::int32_t>(value);
}

} // namespace minuend::subleq::jit::x64
