#include "machines/evochora/language/isa.hpp"

#include <array>
#include <fmt/core.h>

namespace minuend::evochora {

namespace {

constexpr auto all_instructions = std::to_array<Instruction>({
    {Op::nop, "NOP", "", 1},       {Op::seti, "SETI", "ri", 1}, {Op::setr, "SETR", "rr", 1},
    {Op::setv, "SETV", "rl", 1},   {Op::addr, "ADDR", "rr", 1}, {Op::nadr, "NADR", "rr", 1},
    {Op::subr, "SUBR", "rr", 1},   {Op::ifr, "IFR", "rr", 1},   {Op::ltr, "LTR", "rr", 1},
    {Op::gtr, "GTR", "rr", 1},     {Op::jmpr, "JMPR", "r", 1},  {Op::turn, "TURN", "r", 1},
    {Op::seek, "SEEK", "r", 3},    {Op::sync, "SYNC", "", 1},   {Op::peek, "PEEK", "rr", 2},
    {Op::poke, "POKE", "rr", 5},   {Op::scan, "SCAN", "rr", 2}, {Op::nrg, "NRG", "r", 0},
    {Op::fork, "FORK", "rrr", 10}, {Op::diff, "DIFF", "r", 1},  {Op::jmpi, "JMPI", "l", 1},
    {Op::pos, "POS", "r", 1},      {Op::push, "PUSH", "r", 1},  {Op::pop, "POP", "r", 1},
    {Op::ifi, "IFI", "ri", 1},     {Op::lti, "LTI", "ri", 1},   {Op::gti, "GTI", "ri", 1},
    {Op::ifti, "IFTI", "ri", 1},   {Op::addi, "ADDI", "ri", 1}, {Op::subi, "SUBI", "ri", 1},
    {Op::nadi, "NADI", "ri", 1},   {Op::iftr, "IFTR", "rr", 1}, {Op::call, "CALL", "l", 2},
    {Op::ret, "RET", "", 2},       {Op::mulr, "MULR", "rr", 1}, {Op::muli, "MULI", "ri", 1},
    {Op::divr, "DIVR", "rr", 1},   {Op::divi, "DIVI", "ri", 1}, {Op::modr, "MODR", "rr", 1},
    {Op::modi, "MODI", "ri", 1},   {Op::andr, "ANDR", "rr", 1}, {Op::andi, "ANDI", "ri", 1},
    {Op::orr, "ORR", "rr", 1},     {Op::ori, "ORI", "ri", 1},   {Op::xorr, "XORR", "rr", 1},
    {Op::xori, "XORI", "ri", 1},   {Op::notr, "NOT", "r", 1},   {Op::shli, "SHLI", "ri", 1},
    {Op::shri, "SHRI", "ri", 1},   {Op::rand, "RAND", "r", 2},  {Op::peki, "PEKI", "rv", 2},
    {Op::poki, "POKI", "rv", 5},   {Op::pusi, "PUSI", "i", 1},  {Op::seki, "SEKI", "v", 3},
    {Op::dup, "DUP", "", 0},       {Op::swap, "SWAP", "", 0},   {Op::drop, "DROP", "", 0},
    {Op::rot, "ROT", "", 0},       {Op::adds, "ADDS", "", 1},   {Op::subs, "SUBS", "", 1},
    {Op::muls, "MULS", "", 1},     {Op::divs, "DIVS", "", 1},   {Op::mods, "MODS", "", 1},
    {Op::ands, "ANDS", "", 1},     {Op::ors, "ORS", "", 1},     {Op::xors, "XORS", "", 1},
    {Op::nads, "NADS", "", 1},     {Op::nots, "NOTS", "", 1},   {Op::shls, "SHLS", "", 1},
    {Op::shrs, "SHRS", "", 1},     {Op::scni, "SCNI", "rv", 2}, {Op::scns, "SCNS", "", 2},
    {Op::seks, "SEKS", "", 3},     {Op::ifs, "IFS", "", 1},     {Op::gts, "GTS", "", 1},
    {Op::lts, "LTS", "", 1},       {Op::ifts, "IFTS", "", 1},   {Op::jmps, "JMPS", "", 1},
    {Op::peks, "PEKS", "", 2},     {Op::poks, "POKS", "", 5},   {Op::nrgs, "NRGS", "", 0},
});

} // namespace

unsigned Instruction::length(unsigned axes) const {
    const bool has_vector = operands.ends_with('v') || operands.ends_with('l');
    return static_cast<unsigned>(operands.size()) + (has_vector ? axes : 1);
}

std::span<const Instruction> instruction_set() {
    return all_instructions;
}

const Instruction* find_instruction(std::string_view name) {
    const auto* found = std::ranges::find(all_instructions, name, &Instruction::name);
    return found == all_instructions.end() ? nullptr : found;
}

const Instruction* find_instruction(Op op) {
    const auto* found = std::ranges::find(all_instructions, op, &Instruction::op);
    return found == all_instructions.end() ? nullptr : found;
}

bool is_conditional(Op op) {
    using enum Op;
    constexpr std::array conditionals{ifr, ifi, ifs, gtr, gti, gts, ltr, lti, lts, iftr, ifti, ifts};
    return std::ranges::find(conditionals, op) != conditionals.end();
}

std::optional<std::int32_t> register_id(std::string_view name) {
    for (const Bank& bank : {data_bank, procedure_bank}) {
        if (name.size() == bank.prefix.size() + 1 && name.starts_with(bank.prefix)) {
            const std::int32_t id = bank.first_id + (name.back() - '0');
            if (bank.holds(id)) {
                return id;
            }
        }
    }
    return std::nullopt;
}

std::string register_name(std::int32_t id) {
    for (const Bank& bank : {data_bank, procedure_bank, formal_bank, argument_bank}) {
        if (bank.holds(id)) {
            return fmt::format("{}{}", bank.prefix, bank.index_of(id));
        }
    }
    return fmt::format("%?{}", id);
}

std::string instruction_text(const Instruction& instruction, std::span<const Cell> cells,
                             std::string_view label) {
    std::string text(instruction.name);
    for (const char operand : instruction.operands) {
        cells = cells.subspan(1);
        text += ' ';
        if (operand == 'r') {
            text += register_name(cells.front().payload());
        } else if (operand == 'i') {
            text += to_text(cells.front());
        } else if (!label.empty()) {
            text += label;
        } else {
            Vector vector(cells.size());
            std::ranges::transform(cells, vector.begin(), &Cell::payload);
            text += to_text(vector);
        }
    }
    return text;
}

} // namespace minuend::evochora
