#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace minuend::sic1 {

/// One byte to emit: `number`, added to a label's address if there is a label.
struct Operand {
    std::int64_t number = 0;
    std::string_view label;
    bool negated = false;   ///< the label's address, that is
    std::size_t offset = 0; ///< in the line
};

struct LabelDefinition {
    std::string_view name;
    std::size_t byte = 0;   ///< which of the line's bytes it names
    std::size_t offset = 0; ///< in the line
};

struct SyntaxError {
    std::size_t offset = 0; ///< in the line
    std::string message;
};

/// A line of assembly. Its names point into the line's text. Even one with errors gives its labels and
/// its likely size, so that the other lines can be checked.
struct Statement {
    enum class Command : std::uint8_t { none, subleq, data };

    Command command = Command::none;
    std::size_t command_offset = 0;
    bool breakpoint = false;
    std::vector<LabelDefinition> labels;
    std::size_t size = 0;
    /// No more are kept than memory holds. A `subleq` with no branch operand has only two.
    std::vector<Operand> operands;
    std::vector<SyntaxError> errors;
};

Statement parse_statement(std::string_view line);

} // namespace minuend::sic1
