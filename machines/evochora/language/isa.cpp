#include "machines/evochora/language/isa.hpp"

#include <fmt/core.h>

namespace minuend::evochora {

unsigned Instruction::length(unsigned axes) const {
    const bool has_vector = operands.ends_with('v') || operands.ends_with('l');
    return static_cast<unsigned>(operands.size()) + (has_vector ? axes : 1);
}

const Instruction* find_instruction(std::string_view name) {
    const auto* found = std::ranges::find(instruction_set, name, &Instruction::name);
    return found == instruction_set.end() ? nullptr : found;
}

const Instruction* find_instruction(Op op) {
    const auto* found = std::ranges::find(instruction_set, op, &Instruction::op);
    return found == instruction_set.end() ? nullptr : found;
}

unsigned length_of(Op op, unsigned axes) {
    const Instruction* instruction = find_instruction(op);
    return instruction != nullptr ? instruction->length(axes) : 1;
}

bool is_conditional(Op op) {
    constexpr std::array conditionals{"IFR"_op, "IFI"_op, "IFS"_op, "GTR"_op,  "GTI"_op,  "GTS"_op,
                                      "LTR"_op, "LTI"_op, "LTS"_op, "IFTR"_op, "IFTI"_op, "IFTS"_op};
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
