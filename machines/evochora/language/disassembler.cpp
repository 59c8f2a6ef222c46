#include "machines/evochora/language/assembler.hpp"

#include "machines/evochora/language/isa.hpp"

#include <fmt/core.h>
#include <map>
#include <set>

namespace minuend::evochora {

namespace {

/// Null unless the segment is one whole instruction.
const Instruction* instruction_in(const Segment& segment) {
    const Instruction* instruction = find_instruction(op_of(segment.cells.front()));
    const auto axes = static_cast<unsigned>(segment.at.size());
    return instruction != nullptr && instruction->length(axes) == segment.cells.size() ? instruction
                                                                                       : nullptr;
}

/// Whether assembly syntax can express it: operands must be DATA, and registers DRs or PRs.
bool can_be_written(const Instruction& instruction, const Segment& segment) {
    for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
        const std::int32_t id = segment.cells[index + 1].payload();
        if (instruction.operands[index] == 'r' && !data_bank.holds(id) && !procedure_bank.holds(id)) {
            return false;
        }
    }
    return std::ranges::all_of(std::span(segment.cells).subspan(1),
                               [](Cell cell) { return cell.type() == Type::data; });
}

/// The target of a JMPI or CALL.
std::optional<Vector> destination_of(const Segment& segment) {
    const Instruction* instruction = instruction_in(segment);
    if (instruction == nullptr || instruction->operands != "l") {
        return std::nullopt;
    }
    Vector destination = segment.at;
    for (std::size_t axis = 0; axis < destination.size(); ++axis) {
        destination[axis] += segment.cells[axis + 1].payload();
    }
    return destination;
}

/// A label for each position that holds an instruction and is jumped to.
std::map<Vector, std::string> name_destinations(const Image& image) {
    std::set<Vector> destinations;
    for (const Segment& segment : image.code) {
        if (const std::optional<Vector> destination = destination_of(segment)) {
            destinations.insert(*destination);
        }
    }
    std::map<Vector, std::string> labels;
    for (const Segment& segment : image.code) {
        if (destinations.contains(segment.at)) {
            labels.emplace(segment.at, fmt::format("L{}", labels.size() + 1));
        }
    }
    return labels;
}

std::string statement_of(const Segment& segment, const std::map<Vector, std::string>& labels) {
    const Instruction* instruction = instruction_in(segment);
    std::string meaning;
    if (instruction != nullptr) {
        const auto label = labels.find(destination_of(segment).value_or(Vector{}));
        meaning = instruction_text(*instruction, segment.cells, label == labels.end() ? "" : label->second);
        if (can_be_written(*instruction, segment)) {
            return fmt::format("    {:<40} # {}\n", meaning, to_text(segment.at));
        }
    }
    std::string cells = ".CELLS";
    for (const Cell cell : segment.cells) {
        cells += " " + to_text(cell);
    }
    return fmt::format("    {:<40} # {}{}{}\n", cells, to_text(segment.at), meaning.empty() ? "" : "  ",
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
    for (const Segment& segment : image.code) {
        source += segment.at == position ? "" : fmt::format(".ORG {}\n", to_text(segment.at));
        source += segment.step == step ? "" : fmt::format(".DIR {}\n", to_text(segment.step));
        if (!is_entered && segment.at == image.entry) {
            source += ".ENTRY\n";
            is_entered = true;
        }
        if (const auto label = undefined.extract(segment.at)) {
            source += label.mapped() + ":\n";
        }
        source += statement_of(segment, labels);
        position = segment.position(segment.cells.size());
        step = segment.step;
    }
    for (const Segment& segment : image.placed) {
        for (std::size_t index = 0; index < segment.cells.size(); ++index) {
            source += fmt::format(".PLACE {} {}\n", to_text(segment.cells[index]),
                                  to_text(segment.position(index)));
        }
    }
    return source;
}

} // namespace minuend::evochora
