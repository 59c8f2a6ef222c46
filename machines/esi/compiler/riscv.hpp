#pragma once

#include <cstdint>
#include <string>

namespace minuend::esi::compiler {

using Register = std::uint8_t;
/// One bit for each register.
using RegisterSet = std::uint32_t;

namespace reg {
inline constexpr Register zero = 0, ra = 1, sp = 2, gp = 3, tp = 4, t0 = 5, t1 = 6, s0 = 8;
inline constexpr Register a0 = 10, a1 = 11, a2 = 12, a3 = 13, a7 = 17;
inline constexpr Register count = 32;
} // namespace reg

constexpr RegisterSet set_of(Register one) {
    return RegisterSet{1} << one;
}

inline constexpr RegisterSet argument_registers = 0x0003FC00;
inline constexpr RegisterSet callee_saved = 0x0FFC0304;
inline constexpr RegisterSet caller_saved = 0xF003FCE2;

/// Each group is in the order of its encoding's funct3 field.
enum class Opcode : std::uint8_t {
    // clang-format off
    add, sll, slt, sltu, bit_xor, srl, bit_or, bit_and,
    mul, mulh, mulhsu, mulhu, div, divu, rem, remu,
    sub, sra,
    beq, bne, blt, bge, bltu, bgeu,
    lb, lh, lw, lbu, lhu,
    sb, sh, sw,
    jalr, trap, unsupported,
    // clang-format on
};

/// An RV32IM instruction with every address made absolute. So `lui` and `auipc` are additions to the zero
/// register, and `jal` is a `jalr` through it.
struct Instruction {
    Opcode opcode = Opcode::unsupported;
    Register rd = reg::zero;
    Register rs1 = reg::zero;
    Register rs2 = reg::zero;
    /// Added to rs2 in arithmetic, and to rs1 in an address. For a branch, its target.
    std::uint32_t immediate = 0;

    bool is_arithmetic() const { return opcode <= Opcode::sra; }
    bool is_branch() const { return opcode >= Opcode::beq && opcode <= Opcode::bgeu; }
    bool is_load() const { return opcode >= Opcode::lb && opcode <= Opcode::lhu; }
    bool is_store() const { return opcode >= Opcode::sb && opcode <= Opcode::sw; }
    /// In bytes, for a load or a store.
    unsigned access_size() const;
};

/// `previous` is the word before, with which a `jalr` may form a far call.
Instruction decode(std::uint32_t word, std::uint32_t previous, std::uint32_t pc);

/// The result of an arithmetic instruction.
std::uint32_t evaluate(Opcode opcode, std::uint32_t left, std::uint32_t right);

/// Describes an unsupported instruction for a message, as in "an atomic instruction".
std::string describe_unsupported(std::uint32_t word);

const char* register_name(Register number);

} // namespace minuend::esi::compiler
