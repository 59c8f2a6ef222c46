#include "machines/esi/compiler/riscv.hpp"

#include <array>

namespace minuend::esi::compiler {

namespace {

enum MajorOpcode : std::uint32_t {
    major_load = 0x03,
    major_fence = 0x0F,
    major_immediate = 0x13,
    major_auipc = 0x17,
    major_store = 0x23,
    major_atomic = 0x2F,
    major_arithmetic = 0x33,
    major_lui = 0x37,
    major_branch = 0x63,
    major_jalr = 0x67,
    major_jal = 0x6F,
    major_system = 0x73,
};

constexpr std::uint32_t ecall_word = 0x00000073;
constexpr std::uint32_t ebreak_word = 0x00100073;
constexpr std::uint32_t unimp_word = 0xC0001073;

/// The fields of a 32-bit RISC-V instruction word.
class Encoding {
public:
    explicit Encoding(std::uint32_t word) : word_(word) {}

    std::uint32_t major() const { return bits(0, 7); }
    Register rd() const { return static_cast<Register>(bits(7, 5)); }
    Register rs1() const { return static_cast<Register>(bits(15, 5)); }
    Register rs2() const { return static_cast<Register>(bits(20, 5)); }
    std::uint32_t funct3() const { return bits(12, 3); }
    std::uint32_t funct7() const { return bits(25, 7); }

    std::uint32_t i_immediate() const { return sign_from(11) | bits(20, 11); }
    std::uint32_t s_immediate() const { return sign_from(11) | bits(25, 6) << 5 | bits(7, 5); }
    std::uint32_t u_immediate() const { return bits(12, 20) << 12; }
    std::uint32_t b_immediate() const {
        return sign_from(12) | bits(7, 1) << 11 | bits(25, 6) << 5 | bits(8, 4) << 1;
    }
    std::uint32_t j_immediate() const {
        return sign_from(20) | bits(12, 8) << 12 | bits(20, 1) << 11 | bits(21, 10) << 1;
    }

private:
    std::uint32_t bits(unsigned low, unsigned count) const { return word_ >> low & ((1U << count) - 1); }
    std::uint32_t sign_from(unsigned bit) const { return -bits(31, 1) << bit; }

    std::uint32_t word_;
};

Opcode arithmetic_opcode(std::uint32_t funct3, std::uint32_t funct7) {
    const auto plain = static_cast<Opcode>(funct3);
    switch (funct7) {
    case 0: return plain;
    case 1: return static_cast<Opcode>(static_cast<unsigned>(Opcode::mul) + funct3);
    case 0x20:
        return plain == Opcode::add ? Opcode::sub : plain == Opcode::srl ? Opcode::sra : Opcode::unsupported;
    default: return Opcode::unsupported;
    }
}

Instruction decode_immediate(const Encoding& word) {
    const auto plain = static_cast<Opcode>(word.funct3());
    if (plain != Opcode::sll && plain != Opcode::srl) {
        return {plain, word.rd(), word.rs1(), reg::zero, word.i_immediate()};
    }
    const Opcode shift =
        word.funct7() == 1 ? Opcode::unsupported : arithmetic_opcode(word.funct3(), word.funct7());
    return {shift, word.rd(), word.rs1(), reg::zero, word.rs2()};
}

Instruction decode_jalr(const Encoding& word, const Encoding& previous, std::uint32_t pc) {
    if (word.funct3() != 0) {
        return {};
    }
    if (previous.major() == major_auipc && previous.rd() == word.rs1()) {
        return {Opcode::jalr, word.rd(), reg::zero, reg::zero,
                pc - 4 + previous.u_immediate() + word.i_immediate()};
    }
    return {Opcode::jalr, word.rd(), word.rs1(), reg::zero, word.i_immediate()};
}

} // namespace

unsigned Instruction::access_size() const {
    if (opcode == Opcode::lw || opcode == Opcode::sw) {
        return 4;
    }
    return opcode == Opcode::lh || opcode == Opcode::lhu || opcode == Opcode::sh ? 2 : 1;
}

Instruction decode(std::uint32_t word, std::uint32_t previous, std::uint32_t pc) {
    using enum Opcode;
    constexpr Opcode none = unsupported;
    constexpr std::array branches{beq, bne, none, none, blt, bge, bltu, bgeu};
    constexpr std::array loads{lb, lh, lw, none, lbu, lhu, none, none};
    constexpr std::array stores{sb, sh, sw, none, none, none, none, none};

    const Encoding at(word);
    switch (at.major()) {
    case major_lui: return {add, at.rd(), reg::zero, reg::zero, at.u_immediate()};
    case major_auipc: return {add, at.rd(), reg::zero, reg::zero, pc + at.u_immediate()};
    case major_jal: return {jalr, at.rd(), reg::zero, reg::zero, pc + at.j_immediate()};
    case major_jalr: return decode_jalr(at, Encoding(previous), pc);
    case major_branch: return {branches[at.funct3()], reg::zero, at.rs1(), at.rs2(), pc + at.b_immediate()};
    case major_load: return {loads[at.funct3()], at.rd(), at.rs1(), reg::zero, at.i_immediate()};
    case major_store: return {stores[at.funct3()], reg::zero, at.rs1(), at.rs2(), at.s_immediate()};
    case major_immediate: return decode_immediate(at);
    case major_arithmetic: return {arithmetic_opcode(at.funct3(), at.funct7()), at.rd(), at.rs1(), at.rs2()};
    case major_fence: return {at.funct3() == 0 ? add : none};
    default: return {word == 0 || word == ebreak_word || word == unimp_word ? trap : none};
    }
}

std::uint32_t evaluate(Opcode opcode, std::uint32_t left, std::uint32_t right) {
    const std::int64_t signed_left = static_cast<std::int32_t>(left);
    const std::int64_t signed_right = static_cast<std::int32_t>(right);
    switch (opcode) {
    case Opcode::add: return left + right;
    case Opcode::sub: return left - right;
    case Opcode::sll: return left << right % 32;
    case Opcode::srl: return left >> right % 32;
    case Opcode::sra: return signed_left >> right % 32;
    case Opcode::slt: return signed_left < signed_right ? 1 : 0;
    case Opcode::sltu: return left < right ? 1 : 0;
    case Opcode::bit_xor: return left ^ right;
    case Opcode::bit_or: return left | right;
    case Opcode::bit_and: return left & right;
    case Opcode::mul: return left * right;
    case Opcode::mulh: return signed_left * signed_right >> 32;
    case Opcode::mulhsu: return signed_left * right >> 32;
    case Opcode::mulhu: return std::uint64_t{left} * right >> 32;
    case Opcode::div: return right == 0 ? -1 : signed_left / signed_right;
    case Opcode::divu: return right == 0 ? ~0U : left / right;
    case Opcode::rem: return right == 0 ? left : signed_left % signed_right;
    default: return right == 0 ? left : left % right;
    }
}

std::string describe_unsupported(std::uint32_t word) {
    if (word % 4 != 3) {
        return "a compressed instruction";
    }
    switch (Encoding(word).major()) {
    case major_atomic: return "an atomic instruction";
    case major_fence: return "fence.i";
    case major_system: return word == ecall_word ? "ecall" : "a CSR or privileged instruction";
    case 0x07:
    case 0x27:
    case 0x43:
    case 0x47:
    case 0x4B:
    case 0x4F:
    case 0x53: return "a floating-point instruction";
    default: return "an instruction outside RV32IM";
    }
}

const char* register_name(Register number) {
    constexpr std::array<const char*, reg::count> names{
        "zero", "ra", "sp", "gp", "tp", "t0", "t1", "t2", "s0", "s1", "a0",  "a1",  "a2", "a3", "a4", "a5",
        "a6",   "a7", "s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9", "s10", "s11", "t3", "t4", "t5", "t6"};
    return names[number];
}

} // namespace minuend::esi::compiler
