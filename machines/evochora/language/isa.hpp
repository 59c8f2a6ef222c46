#pragma once

#include "devices/world/cell.hpp"
#include "devices/world/torus.hpp"

#include <algorithm>
#include <bit>
#include <optional>

namespace minuend::evochora {

/// An opcode: the payload of an instruction's CODE cell. Write one by its mnemonic, as `"ADDI"_op`.
enum class Op : std::uint8_t {};
inline constexpr std::size_t op_count = 128;
inline constexpr Op invalid_op{op_count - 1};

/// The opcode in a cell. Any other type, and any larger payload, gives invalid_op.
constexpr Op op_of(Cell cell) {
    // Rotating the type into the top bits makes every type but CODE a large number.
    const std::uint32_t number = std::rotr(static_cast<std::uint32_t>(cell.bits), Cell::type_bits);
    return static_cast<Op>(std::min<std::uint32_t>(number, op_count - 1));
}

struct Instruction {
    Op op;
    std::string_view name;
    /// A letter for each operand: r register, i literal, v vector, l vector or label.
    std::string_view operands;
    unsigned cost; ///< the default, in energy

    /// In cells, the opcode included.
    unsigned length(unsigned axes) const;
};

inline constexpr auto instruction_set = std::to_array<Instruction>({
    {Op{0}, "NOP", "", 1},       {Op{1}, "SETI", "ri", 1},  {Op{2}, "SETR", "rr", 1},
    {Op{3}, "SETV", "rl", 1},    {Op{4}, "ADDR", "rr", 1},  {Op{5}, "NADR", "rr", 1},
    {Op{6}, "SUBR", "rr", 1},    {Op{7}, "IFR", "rr", 1},   {Op{8}, "LTR", "rr", 1},
    {Op{9}, "GTR", "rr", 1},     {Op{10}, "JMPR", "r", 1},  {Op{11}, "TURN", "r", 1},
    {Op{12}, "SEEK", "r", 3},    {Op{13}, "SYNC", "", 1},   {Op{14}, "PEEK", "rr", 2},
    {Op{15}, "POKE", "rr", 5},   {Op{16}, "SCAN", "rr", 2}, {Op{17}, "NRG", "r", 0},
    {Op{18}, "FORK", "rrr", 10}, {Op{19}, "DIFF", "r", 1},  {Op{20}, "JMPI", "l", 1},
    {Op{21}, "POS", "r", 1},     {Op{22}, "PUSH", "r", 1},  {Op{23}, "POP", "r", 1},
    {Op{24}, "IFI", "ri", 1},    {Op{25}, "LTI", "ri", 1},  {Op{26}, "GTI", "ri", 1},
    {Op{29}, "IFTI", "ri", 1},   {Op{30}, "ADDI", "ri", 1}, {Op{31}, "SUBI", "ri", 1},
    {Op{32}, "NADI", "ri", 1},   {Op{33}, "IFTR", "rr", 1}, {Op{34}, "CALL", "l", 2},
    {Op{35}, "RET", "", 2},      {Op{40}, "MULR", "rr", 1}, {Op{41}, "MULI", "ri", 1},
    {Op{42}, "DIVR", "rr", 1},   {Op{43}, "DIVI", "ri", 1}, {Op{44}, "MODR", "rr", 1},
    {Op{45}, "MODI", "ri", 1},   {Op{46}, "ANDR", "rr", 1}, {Op{47}, "ANDI", "ri", 1},
    {Op{48}, "ORR", "rr", 1},    {Op{49}, "ORI", "ri", 1},  {Op{50}, "XORR", "rr", 1},
    {Op{51}, "XORI", "ri", 1},   {Op{52}, "NOT", "r", 1},   {Op{53}, "SHLI", "ri", 1},
    {Op{54}, "SHRI", "ri", 1},   {Op{55}, "RAND", "r", 2},  {Op{56}, "PEKI", "rv", 2},
    {Op{57}, "POKI", "rv", 5},   {Op{58}, "PUSI", "i", 1},  {Op{59}, "SEKI", "v", 3},
    {Op{60}, "DUP", "", 0},      {Op{61}, "SWAP", "", 0},   {Op{62}, "DROP", "", 0},
    {Op{63}, "ROT", "", 0},      {Op{70}, "ADDS", "", 1},   {Op{71}, "SUBS", "", 1},
    {Op{72}, "MULS", "", 1},     {Op{73}, "DIVS", "", 1},   {Op{74}, "MODS", "", 1},
    {Op{75}, "ANDS", "", 1},     {Op{76}, "ORS", "", 1},    {Op{77}, "XORS", "", 1},
    {Op{78}, "NADS", "", 1},     {Op{79}, "NOTS", "", 1},   {Op{80}, "SHLS", "", 1},
    {Op{81}, "SHRS", "", 1},     {Op{82}, "SCNI", "rv", 2}, {Op{83}, "SCNS", "", 2},
    {Op{84}, "SEKS", "", 3},     {Op{85}, "IFS", "", 1},    {Op{86}, "GTS", "", 1},
    {Op{87}, "LTS", "", 1},      {Op{88}, "IFTS", "", 1},   {Op{89}, "JMPS", "", 1},
    {Op{90}, "PEKS", "", 2},     {Op{91}, "POKS", "", 5},   {Op{92}, "NRGS", "", 0},
});

/// An unknown mnemonic does not compile.
consteval Op operator""_op(const char* name, std::size_t length) {
    return std::ranges::find(instruction_set, std::string_view(name, length), &Instruction::name)->op;
}

constexpr Cell opcode_cell(Op op) {
    return Cell::of(Type::code, static_cast<std::int64_t>(op));
}

/// Null if there is none. Names are in upper case.
const Instruction* find_instruction(std::string_view name);
const Instruction* find_instruction(Op op);
/// In cells; 1 for an unassigned opcode.
unsigned length_of(Op op, unsigned axes);
bool is_conditional(Op op);

/// A bank of registers with consecutive ids. An operand cell holds an id.
struct Bank {
    std::string_view prefix;
    std::int32_t first_id;
    std::uint32_t size;

    constexpr std::uint32_t index_of(std::int32_t id) const {
        return static_cast<std::uint32_t>(id) - static_cast<std::uint32_t>(first_id);
    }
    constexpr bool holds(std::int32_t id) const { return index_of(id) < size; }
};
inline constexpr Bank data_bank{"%DR", 0, 8};
inline constexpr Bank procedure_bank{"%PR", 1000, 2};
inline constexpr Bank formal_bank{"%FPR", 2000, 8};
/// Holds the arguments of a nested call, which must not overwrite its caller's formal parameters.
inline constexpr Bank argument_bank{"%ARG", 1500, 8};

/// The id of a register that source may name: %DR0 to %PR1, in upper case.
std::optional<std::int32_t> register_id(std::string_view name);
/// "%DR3", or "%?99" for an id that no register has.
std::string register_name(std::int32_t id);

/// "ADDI %DR0 DATA:1". `cells` holds the whole instruction. A label, if given, stands for its vector.
std::string instruction_text(const Instruction& instruction, std::span<const Cell> cells,
                             std::string_view label = {});

} // namespace minuend::evochora
