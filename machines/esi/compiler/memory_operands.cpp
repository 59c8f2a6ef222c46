#include "machines/esi/compiler/memory_operands.hpp"

#include "core/text/scanner.hpp"

#include <array>
#include <fmt/core.h>

namespace minuend::esi::compiler {

namespace {

/// SW_Z, SW_Z2 and SYSCALL_SCRATCH, which only a kernel uses otherwise.
constexpr std::array pointer_addresses{244U, 248U, 252U};

/// Takes the text up to the next `separator` off `text`.
std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    return part;
}

bool is_base_register(std::string_view name) {
    return name == "sp" || name == "ra" ||
           (name.size() >= 2 && name.size() <= 3 && std::string_view("ast").find(name[0]) != name.npos &&
            name.find_first_not_of("0123456789", 1) == name.npos);
}

/// Rewrites the operands of one `.word` statement.
class WordRewriter {
public:
    std::string rewrite(std::string_view labels, std::string_view operands) {
        std::string words;
        while (!operands.empty()) {
            words += (words.empty() ? "" : ", ") + operand(trim(take_until(operands, ',')));
        }
        return fmt::format("{}{}.word {}", labels, setup_, words);
    }

private:
    std::string operand(std::string_view text) {
        const std::size_t open = text.rfind('(');
        if (open == text.npos || !text.ends_with(')')) {
            return std::string(text);
        }
        const std::string_view base = text.substr(open + 1, text.size() - open - 2);
        const std::string_view offset = text.substr(0, open);
        if (!is_base_register(base)) {
            return std::string(text);
        }
        if (offset.starts_with("%lo(")) {
            return std::string(offset.substr(3));
        }
        if (pointers_ == pointer_addresses.size()) {
            throw Error("a .word line of inline assembly may have at most three \"m\" operands");
        }
        // Any register may be live, so t6 is saved and restored around the address computation.
        const unsigned pointer = pointer_addresses[pointers_++];
        setup_ += fmt::format("sw t6, {0}(zero); addi t6, {1}, {2}; sw t6, {3}(zero); lw t6, {0}(zero); ",
                              saved_register_address, base, offset.empty() ? "0" : offset, pointer);
        return std::to_string(pointer + 1);
    }

    static constexpr unsigned saved_register_address = 232; // SAVE_SP

    std::string setup_;
    std::size_t pointers_ = 0;
};

std::string rewrite_statement(std::string_view statement) {
    constexpr std::string_view directive = ".word";
    const std::size_t at = statement.find(directive);
    const std::string_view labels = trim(statement.substr(0, at));
    if (at == statement.npos || (!labels.empty() && !labels.ends_with(':')) ||
        statement.find('(') == statement.npos) {
        return std::string(statement);
    }
    return WordRewriter().rewrite(statement.substr(0, at), statement.substr(at + directive.size()));
}

} // namespace

std::string rewrite_memory_operands(std::string_view assembly) {
    std::string result;
    bool is_inline = false;
    while (!assembly.empty()) {
        std::string_view line = take_until(assembly, '\n');
        if (trim(line) == "#APP" || trim(line) == "#NO_APP") {
            is_inline = trim(line) == "#APP";
        }
        if (!is_inline || line.find(".word") == line.npos || line.find('"') != line.npos) {
            result += line;
        } else {
            for (line = line.substr(0, line.find('#')); !line.empty();) {
                result += rewrite_statement(take_until(line, ';')) + ';';
            }
        }
        result += '\n';
    }
    return result;
}

} // namespace minuend::esi::compiler
