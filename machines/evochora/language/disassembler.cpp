#include "machines/evochora/language/disassembler.hpp"

#include "machines/evochora/language/isa.hpp"

#include <fmt/core.h>
#include <map>
#include <set>

namespace minuend::evochora {

namespace {

/// Null unless the piece is one whole instruction.
const Instruction* instruction_in(const Piece& piece) {
    const Instruction* instruction = find_instruction(op_of(piece.cells.front()));
    const auto axes = static_cast<unsigned>(piece.at.size());
    return instruction != nullptr && instruction->length(axes) == piece.cells.size() ? instruction : nullptr;
}

/// Source has only DATA operands, and cannot name the registers that carry parameters.
bool can_be_written(const Instruction& instruction, const Piece& piece) {
    for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
        const std::int32_t id = piece.cells[index + 1].payload();
        if (instruction.operands[index] == 'r' && !data_bank.holds(id) && !procedure_bank.holds(id)) {
            return false;
        }
    }
    return std::ranges::all_of(std::span(piece.cells).subspan(1),
                               [](Cell cell) { return cell.type() == Type::data; });
}

/// Where a JMPI or CALL leads.
std::optional<Vector> destination_of(const Piece& piece) {
    const Instruction* instruction = instruction_in(piece);
    if (instruction == nullptr || instruction->operands != "l") {
        return std::nullopt;
    }
    Vector destination = piece.at;
    for (std::size_t axis = 0; axis < destination.size(); ++axis) {
        destination[axis] += piece.cells[axis + 1].payload();
    }
    return destination;
}

/// A label for each position that holds an instruction and is jumped to.
std::map<Vector, std::string> name_destinations(const Image& image) {
    std::set<Vector> destinations;
    for (const Piece& piece : image.code) {
        if (const std::optional<Vector> destination = destination_of(piece)) {
            destinations.insert(*destination);
        }
    }
    std::map<Vector, std::string> labels;
    for (const Piece& piece : image.code) {
        if (destinations.contains(piece.at)) {
            labels.emplace(piece.at, fmt::format("L{}", labels.size() + 1));
        }
    }
    return labels;
}

std::string statement_of(const Piece& piece, const std::map<Vector, std::string>& labels) {
    const Instruction* instruction = instruction_in(piece);
    std::string meaning;
    if (instruction != nullptr) {
        const auto label = labels.find(destination_of(piece).value_or(Vector{}));
        meaning = instruction_text(*instruction, piece.cells, label == labels.end() ? "" : label->second);
        if (can_be_written(*instruction, piece)) {
            return fmt::format("    {:<40} # {}\n", meaning, to_text(piece.at));
        }
    }
    std::string cells = ".CELLS";
    for (const Cell cell : piece.cells) {
        cells += " " + to_text(cell);
    }
    return fmt::format("    {:<40} # {}{}{}\n", cells, to_text(piece.at), meaning.empty() ? "" : "  ",
                       meaning);
}

} // namespace

std::string disassemble(const Image& image) {
    const std::map<Vector, std::string> labels = name_destinations(image);
    std::map<Vector, std::string> undefined = labels;
    Vector position(image.axes());
    Vector step(image.axes());
    step[0] = 1;
    bool is_entered = image.code.empty() || image.code.front().at == image.entry;
    std::string source;
    for (const Piece& piece : image.code) {
        source += piece.at == position ? "" : fmt::format(".ORG {}\n", to_text(piece.at));
        source += piece.step == step ? "" : fmt::format(".DIR {}\n", to_text(piece.step));
        if (!is_entered && piece.at == image.entry) {
            source += ".ENTRY\n";
            is_entered = true;
        }
        if (const auto label = undefined.extract(piece.at)) {
            source += label.mapped() + ":\n";
        }
        source += statement_of(piece, labels);
        position = piece.position(piece.cells.size());
        step = piece.step;
    }
    for (const Piece& piece : image.placed) {
        for (std::size_t index = 0; index < piece.cells.size(); ++index) {
            source +=
                fmt::format(".PLACE {} {}\n", to_text(piece.cells[index]), to_text(piece.position(index)));
        }
    }
    return source;
}

} // namespace minuend::evochora
