#include "machines/sic1/asm/assembler.hpp"

#include "core/diagnostics.hpp"
#include "machines/sic1/asm/lexer.hpp"
#include "machines/sic1/asm/parser.hpp"
#include "machines/sic1/memory_map.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <unordered_map>

namespace minuend::sic1 {

namespace {

/// A two-pass assembler. The first pass only defines labels, so that the second reports all errors in line
/// order.
class Assembler {
public:
    explicit Assembler(const std::vector<Source>& sources) : sources_(sources) {}

    Program assemble() {
        for (const BuiltinLabel& label : builtin_labels) {
            labels_[label.name] = {label.address, {}};
        }
        total_size_ = run_pass(&Assembler::define_labels);
        run_pass(&Assembler::emit);
        diagnostics_.throw_if_errors();
        program_.name = sources_.empty() ? "" : sources_.front()->name();
        program_.symbols = symbols();
        return std::move(program_);
    }

private:
    struct Label {
        std::size_t address = 0;
        Location defined; ///< has no source for a built-in label
    };

    /// Returns the program's size.
    std::size_t run_pass(void (Assembler::*visit)(const Statement&)) {
        address_ = 0;
        for (const Source& source : sources_) {
            for (line_ = {source, 1, 1}; line_.line <= source->line_count(); ++line_.line) {
                const Statement statement = parse_statement(source->line(line_.line));
                (this->*visit)(statement);
                address_ += statement.size;
            }
        }
        return address_;
    }

    Location at(std::size_t offset) const {
        return {line_.source, line_.line, static_cast<std::uint32_t>(offset + 1)};
    }

    void define_labels(const Statement& statement) {
        for (const LabelDefinition& label : statement.labels) {
            labels_.try_emplace(label.name, Label{address_ + label.byte, at(label.offset)});
        }
    }

    void emit(const Statement& statement) {
        for (const LabelDefinition& label : statement.labels) {
            check_unique(label);
        }
        for (const LineError& error : statement.errors) {
            diagnostics_.error(at(error.offset), error.message);
        }
        if (address_ <= max_program_bytes && address_ + statement.size > max_program_bytes) {
            diagnostics_.error(
                at(statement.command_offset),
                fmt::format("the program takes {} bytes, but memory holds {}; it runs out here", total_size_,
                            max_program_bytes));
        }
        for (const Operand& operand : statement.operands) {
            program_.image.push_back(value_of(operand));
        }
        if (statement.command == Statement::Command::subleq && statement.operands.size() == 2) {
            program_.image.push_back(static_cast<std::uint8_t>(address_ + instruction_bytes));
        }
        if (statement.size != 0 && fits()) {
            program_.lines.push_back({address_, at(statement.command_offset)});
        }
        if (statement.breakpoint) {
            program_.breakpoints.push_back(address_);
        }
    }

    bool fits() const { return total_size_ <= max_program_bytes; }

    void check_unique(const LabelDefinition& label) {
        const Location here = at(label.offset);
        const Location& first = labels_.at(label.name).defined;
        if (!first.source) {
            diagnostics_.error(here, fmt::format("'{}' is built in, and cannot be defined", label.name));
        } else if (first.source != here.source || first.line != here.line || first.column != here.column) {
            diagnostics_.error(here, fmt::format("label '{}' is already defined", label.name));
            diagnostics_.note(first, "it was first defined here");
        }
    }

    std::uint8_t value_of(const Operand& operand) {
        if (operand.label.empty()) {
            return static_cast<std::uint8_t>(operand.number);
        }
        const auto found = labels_.find(operand.label);
        if (found == labels_.end()) {
            diagnostics_.error(at(operand.offset), fmt::format("undefined label '{}'{}", operand.label,
                                                               suggestion(operand.label, label_names())));
            return 0;
        }
        const auto address = static_cast<std::int64_t>(found->second.address);
        const std::int64_t value = (operand.negated ? -address : address) + operand.number;
        if (std::abs(operand.number) == number_limit) {
            diagnostics_.error(at(operand.offset), "this offset is far too large");
        } else if (!operand.negated && fits() && (value < 0 || value > last_address)) {
            diagnostics_.error(at(operand.offset), fmt::format("'{}{:+}' is address {}, outside 0 to 255",
                                                               operand.label, operand.number, value));
        }
        return static_cast<std::uint8_t>(value);
    }

    const std::vector<std::string>& label_names() {
        if (label_names_.empty()) {
            for (const auto& [name, label] : labels_) {
                label_names_.emplace_back(name);
            }
            std::ranges::sort(label_names_);
        }
        return label_names_;
    }

    SymbolTable symbols() {
        std::vector<Symbol> symbols;
        for (const std::string& name : label_names()) {
            const Label& label = labels_.at(name);
            // @MAX is left out, as it would hide the program's own label for address 252.
            if (label.defined.source || label.address >= max_program_bytes) {
                symbols.push_back({name, label.address});
            }
        }
        return SymbolTable(std::move(symbols));
    }

    const std::vector<Source>& sources_;
    std::unordered_map<std::string_view, Label> labels_;
    std::vector<std::string> label_names_;
    std::size_t total_size_ = 0;
    std::size_t address_ = 0;
    Location line_;
    Diagnostics diagnostics_;
    Program program_;
};

} // namespace

Program assemble(const std::vector<Source>& sources, bool with_listing) {
    Program program = Assembler(sources).assemble();
    program.listing = with_listing ? make_listing(sources, program) : "";
    return program;
}

} // namespace minuend::sic1
