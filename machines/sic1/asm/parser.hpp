#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace minuend::sic1 {

/// One byte to emit: `number`, added to a label's address if there is a label.
struct Operand {
    std::int64_t number = 0;
    std::string_view label;
    bool negated = false;   ///< the label's address is negated
    std::size_t offset = 0; ///< in the line
};

struct LabelDefinition {
    std::string_view name;
    std::size_t byte = 0;   ///< which of the line's bytes it names
    std::size_t offset = 0; ///< in the line
};

struct LineError {
    std::size_t offset = 0; ///< in the line
    std::string message;
};

/// A parsed line. Its names point into the line's text. A line with errors still has its labels and its
/// likely size, so that the other lines can be checked.
struct Statement {
    enum class Command : std::uint8_t { none, subleq, data };

    Command command = Command::none;
    std::size_t command_offset = 0;
    bool breakpoint = false;
    std::vector<LabelDefinition> labels;
    std::size_t size = 0;
    /// At most `max_program_bytes` are stored. A `subleq` without a branch operand has only two.
    std::vector<Operand> operands;
    std::vector<LineError> errors;
};

Statement parse_statement(std::string_view line);

} // namespace minuend::sic1
