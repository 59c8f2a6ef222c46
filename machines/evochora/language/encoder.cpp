#include "machines/evochora/language/passes.hpp"

#include "machines/evochora/language/isa.hpp"

#include <array>
#include <fmt/core.h>

namespace minuend::evochora {

namespace {

constexpr auto all_directives = std::to_array<std::string_view>(
    {".CELLS",  ".DEFINE", ".DIR",    ".ENDM",    ".ENDP",           ".ENDR",   ".ENTRY",
     ".EXPORT", ".FILE",   ".IMPORT", ".INCLUDE", ".INCLUDE_STRICT", ".MACRO",  ".ORG",
     ".PLACE",  ".PREG",   ".PROC",   ".REG",     ".REQUIRE",        ".ROUTINE"});

Cell data_cell(std::int64_t payload) {
    return Cell::of(Type::data, payload);
}

std::string form_of(const Instruction& instruction) {
    std::string form(instruction.name);
    for (const char operand : instruction.operands) {
        form += operand == 'r'   ? " %REGISTER"
                : operand == 'i' ? " DATA:N"
                : operand == 'v' ? " VECTOR"
                                 : " LABEL";
    }
    return form;
}

/// Encodes statements one at a time, and tracks the enclosing procedure and the entry point.
class Encoder {
public:
    Encoder(const Definitions& definitions, const Declarations& declarations, unsigned axes)
        : definitions_(definitions), declarations_(declarations), axes_(axes), builder_(axes) {}

    void take(const Line& line) {
        try {
            statement(line);
        } catch (SyntaxError& error) {
            if (scope_ != nullptr && error.relation.empty()) {
                error.related = scope_->location;
                error.relation = "in procedure " + scope_->name;
            }
            throw;
        }
    }

    ImageBuilder finish(Diagnostics& diagnostics) {
        if (entry_ == Entry::requested) {
            report(diagnostics, *entry_line_,
                   {entry_line_->tokens[0].column, "no instruction follows .ENTRY"});
        }
        return std::move(builder_);
    }

private:
    enum class Entry : std::uint8_t { unknown, assumed, requested, selected };

    void statement(const Line& line) {
        const Token& first = line.tokens[0];
        const std::string head = line.head();
        if (line.is_label()) {
            builder_.define_label(line, {first.text.substr(0, first.text.size() - 1), first.column});
            if (!line.operands().empty()) {
                reject(line.tokens[1], "a label needs a line of its own");
            }
        } else if (head.starts_with('.')) {
            directive(line, head);
        } else if (head == "CALL" && !line.operands().empty()) {
            call(line);
        } else if (const Instruction* found = find_instruction(head)) {
            instruction(line, *found);
        } else {
            reject(first, fmt::format("unknown instruction '{}'{}", first.text,
                                      suggest_name(head, instruction_set, &Instruction::name)));
        }
    }

    void directive(const Line& line, const std::string& head) {
        if (head == ".ORG") {
            expect_operands(line, 1, ".ORG VECTOR");
            builder_.move_to(position(line.tokens[1]));
        } else if (head == ".DIR") {
            expect_operands(line, 1, ".DIR VECTOR");
            builder_.set_direction(position(line.tokens[1]));
        } else if (head == ".PLACE") {
            expect_operands(line, 2, ".PLACE TYPE:N VECTOR");
            const Cell cell = parse_cell(definitions_.resolved(line.tokens[1]));
            builder_.place(line, cell, position(line.tokens[2]));
        } else if (head == ".CELLS") {
            raw_cells(line);
        } else if (head == ".ENTRY") {
            request_entry(line);
        } else if (head == ".PROC") {
            scope_ = &declarations_.procedures.at(upper_case(line.tokens[1].text));
            body_start_ = builder_.image().code.size();
            builder_.define_label(line, line.tokens[1]);
        } else if (head == ".ENDP") {
            if (needs_return()) {
                emit(line, {opcode_cell("RET"_op)});
            }
            scope_ = nullptr;
        } else if (head == ".IMPORT") {
            builder_.define_label(line, line.tokens[3]);
            builder_.emit(line, with_room_for_vector({opcode_cell("JMPI"_op)}));
            builder_.refer_to(line.tokens[1]);
        } else if (std::ranges::find(all_directives, head) == all_directives.end()) {
            reject(line.tokens[0], fmt::format("unknown directive '{}'{}", line.tokens[0].text,
                                               suggest_name(head, all_directives, std::identity{})));
        } else if (head != ".REG" && head != ".PREG" && head != ".EXPORT" && head != ".REQUIRE") {
            reject(line.tokens[0], fmt::format("{} cannot come from an argument", head));
        }
    }

    void request_entry(const Line& line) {
        expect_operands(line, 0, ".ENTRY");
        if (entry_line_ != nullptr) {
            throw SyntaxError{line.tokens[0].column, "a program has only one .ENTRY", entry_line_->location(),
                              "the first is here"};
        }
        entry_line_ = &line;
        entry_ = Entry::requested;
    }

    void raw_cells(const Line& line) {
        if (line.operands().empty()) {
            expect_operands(line, 1, ".CELLS TYPE:N ...");
        }
        std::vector<Cell> cells;
        for (const Token& token : line.operands()) {
            cells.push_back(parse_cell(definitions_.resolved(token)));
        }
        emit(line, std::move(cells));
    }

    /// Whether .ENDP must add a RET: the body has none, or can run off its end.
    bool needs_return() const {
        const auto body = std::span(builder_.image().code).subspan(body_start_);
        const auto op = [](const Segment& segment) { return op_of(segment.cells.front()); };
        if (std::ranges::find(body, "RET"_op, op) == body.end() || builder_.has_pending_label()) {
            return true;
        }
        const Op last = op(body.back());
        const bool leaves = last == "RET"_op || last == "JMPI"_op;
        return !leaves || (body.size() > 1 && is_conditional(op(body[body.size() - 2])));
    }

    void instruction(const Line& line, const Instruction& instruction) {
        if (line.operands().size() != instruction.operands.size()) {
            expect_operands(line, instruction.operands.size(), form_of(instruction));
        }
        std::vector<Cell> cells{opcode_cell(instruction.op)};
        for (std::size_t index = 0; index < instruction.operands.size(); ++index) {
            const Token& written = line.tokens[index + 1];
            const char kind = instruction.operands[index];
            if (kind == 'r' || kind == 'i') {
                cells.push_back(kind == 'r' ? register_cell(written) : literal_cell(written));
            } else {
                emit_with_vector(line, std::move(cells), definitions_.resolved(written), kind == 'l');
                return;
            }
        }
        emit(line, std::move(cells));
    }

    void emit_with_vector(const Line& line, std::vector<Cell> cells, const Token& vector, bool may_be_label) {
        if (may_be_label && !looks_like_vector(vector)) {
            emit(line, with_room_for_vector(std::move(cells)));
            builder_.refer_to(vector);
            return;
        }
        for (const std::int32_t component : parse_vector(vector, axes_)) {
            cells.push_back(data_cell(component));
        }
        emit(line, std::move(cells));
    }

    void call(const Line& line) {
        const std::span<const Token> words = line.operands();
        Token target = definitions_.resolved(words[0]);
        const Procedure* callee = declarations_.procedure(upper_case(target.text));
        const std::span<const Token> actuals = checked_actuals(words, callee);
        if (!actuals.empty()) {
            target.text = callee->name;
        }
        const Bank& bank = declarations_.calls_nest ? argument_bank : formal_bank;
        std::vector<std::pair<Cell, Cell>> copies;
        for (const Token& actual : actuals) {
            copies.emplace_back(data_cell(bank.first_id + std::ssize(copies)), register_cell(actual));
        }
        for (const auto& [formal, actual] : copies) {
            emit(line, {opcode_cell("SETR"_op), formal, actual});
        }
        emit_with_vector(line, {opcode_cell("CALL"_op)}, target, true);
        for (const auto& [formal, actual] : copies) {
            emit(line, {opcode_cell("SETR"_op), actual, formal});
        }
    }

    static std::span<const Token> checked_actuals(std::span<const Token> words, const Procedure* callee) {
        const bool has_with = words.size() > 1;
        if (has_with && upper_case(words[1].text) != ".WITH") {
            reject(words[1], "expected 'CALL LABEL' or 'CALL PROCEDURE .WITH registers'");
        }
        const std::size_t formals = callee == nullptr ? 0 : callee->formals.size();
        if (has_with && formals == 0) {
            reject(words[0],
                   fmt::format(".WITH needs a procedure with parameters, and '{}' is none", words[0].text));
        }
        const std::span<const Token> actuals = words.subspan(has_with ? 2 : 1);
        if (callee != nullptr && actuals.size() != formals) {
            throw SyntaxError{words[0].column,
                              fmt::format("'{}' takes {} register{} after .WITH, not {}", words[0].text,
                                          formals, formals == 1 ? "" : "s", actuals.size()),
                              callee->location, "it is defined here"};
        }
        return actuals;
    }

    Cell register_cell(const Token& written) const {
        const bool is_local = scope_ != nullptr && scope_->registers.contains(upper_case(written.text));
        const Token token = is_local ? written : definitions_.resolved(written);
        const std::string name = upper_case(token.text);
        if (const std::optional<std::int32_t> id = declarations_.register_named(name, scope_)) {
            return data_cell(*id);
        }
        if (name.starts_with(formal_bank.prefix)) {
            reject(token, fmt::format("{} cannot be named; use the name of a procedure's parameter", name));
        }
        const std::string nearest = suggest_key(name, declarations_.registers);
        reject(token, fmt::format("unknown register '{}'{}", token.text,
                                  nearest.empty() ? "; there are %DR0 to %DR7, %PR0 and %PR1" : nearest));
    }

    Cell literal_cell(const Token& written) const {
        const Cell cell = parse_cell(definitions_.resolved(written));
        if (cell.type() != Type::data) {
            reject(written,
                   fmt::format("an instruction's literal must be DATA, not {}; .PLACE takes any type",
                               name_of(cell.type())));
        }
        return cell;
    }

    Vector position(const Token& written) const {
        return parse_position(definitions_.resolved(written), axes_);
    }

    std::vector<Cell> with_room_for_vector(std::vector<Cell> cells) const {
        cells.resize(cells.size() + axes_);
        return cells;
    }

    void emit(const Line& line, std::vector<Cell> cells) {
        builder_.emit(line, std::move(cells));
        if (entry_ == Entry::requested || (entry_ == Entry::unknown && scope_ == nullptr)) {
            builder_.set_entry_to_last();
            entry_ = entry_ == Entry::requested ? Entry::selected : Entry::assumed;
        }
    }

    const Definitions& definitions_;
    const Declarations& declarations_;
    unsigned axes_;
    ImageBuilder builder_;
    const Procedure* scope_ = nullptr;
    std::size_t body_start_ = 0;
    Entry entry_ = Entry::unknown;
    const Line* entry_line_ = nullptr;
};

} // namespace

ImageBuilder encode(const std::vector<Line>& lines, const Definitions& definitions,
                    const Declarations& declarations, unsigned axes, Diagnostics& diagnostics) {
    Encoder encoder(definitions, declarations, axes);
    for (const Line& line : lines) {
        report_errors(diagnostics, line, [&] { encoder.take(line); });
    }
    return encoder.finish(diagnostics);
}

} // namespace minuend::evochora
