#pragma once

#include "devices/world/cell.hpp"
#include "devices/world/torus.hpp"

#include <algorithm>
#include <bit>
#include <optional>

namespace minuend::evochora {

/// The payload of an instruction's CODE cell.
enum class Op : std::uint8_t {
    nop = 0,
    seti = 1,
    setr = 2,
    setv = 3,
    addr = 4,
    nadr = 5,
    subr = 6,
    ifr = 7,
    ltr = 8,
    gtr = 9,
    jmpr = 10,
    turn = 11,
    seek = 12,
    sync = 13,
    peek = 14,
    poke = 15,
    scan = 16,
    nrg = 17,
    fork = 18,
    diff = 19,
    jmpi = 20,
    pos = 21,
    push = 22,
    pop = 23,
    ifi = 24,
    lti = 25,
    gti = 26,
    ifti = 29,
    addi = 30,
    subi = 31,
    nadi = 32,
    iftr = 33,
    call = 34,
    ret = 35,
    mulr = 40,
    muli = 41,
    divr = 42,
    divi = 43,
    modr = 44,
    modi = 45,
    andr = 46,
    andi = 47,
    orr = 48,
    ori = 49,
    xorr = 50,
    xori = 51,
    notr = 52,
    shli = 53,
    shri = 54,
    rand = 55,
    peki = 56,
    poki = 57,
    pusi = 58,
    seki = 59,
    dup = 60,
    swap = 61,
    drop = 62,
    rot = 63,
    adds = 70,
    subs = 71,
    muls = 72,
    divs = 73,
    mods = 74,
    ands = 75,
    ors = 76,
    xors = 77,
    nads = 78,
    nots = 79,
    shls = 80,
    shrs = 81,
    scni = 82,
    scns = 83,
    seks = 84,
    ifs = 85,
    gts = 86,
    lts = 87,
    ifts = 88,
    jmps = 89,
    peks = 90,
    poks = 91,
    nrgs = 92,
    invalid = 127,
};
inline constexpr std::size_t op_count = 128;

/// What a cell does when it is run. Numbers that no instruction has act as Op::invalid does.
constexpr Op op_of(Cell cell) {
    // The rotation makes a large number of any type but CODE.
    const std::uint32_t number = std::rotr(static_cast<std::uint32_t>(cell.bits), Cell::type_bits);
    return static_cast<Op>(std::min<std::uint32_t>(number, op_count - 1));
}

struct Instruction {
    Op op;
    std::string_view name;
    /// A letter for each operand: r register, i literal, v vector, l vector or label.
    std::string_view operands;
    unsigned cost;

    /// In cells, the opcode included.
    unsigned length(unsigned axes) const;
};

std::span<const Instruction> instruction_set();
/// Null if there is none. Names are in upper case.
const Instruction* find_instruction(std::string_view name);
const Instruction* find_instruction(Op op);
bool is_conditional(Op op);

/// A run of registers. An operand cell names one by its id.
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
/// Carries the actuals of a call that must not disturb its caller's formals.
inline constexpr Bank argument_bank{"%ARG", 1500, 8};

/// Of the registers that source can name: %DR0 to %PR1, in upper case.
std::optional<std::int32_t> register_id(std::string_view name);
/// "%DR3", or "%?99" for an id that no register has.
std::string register_name(std::int32_t id);

/// "ADDI %DR0 DATA:1". `cells` holds the whole instruction. A label, if given, stands for its vector.
std::string instruction_text(const Instruction& instruction, std::span<const Cell> cells,
                             std::string_view label = {});

} // namespace minuend::evochora
