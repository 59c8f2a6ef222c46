#include "machines/evochora/language/passes.hpp"

#include "machines/evochora/language/isa.hpp"

#include <fmt/core.h>
#include <set>

namespace minuend::evochora {

namespace {

/// Records declarations line by line; finish() checks those that refer to later lines.
class DeclarationCollector {
public:
    DeclarationCollector(const Definitions& definitions, Diagnostics& diagnostics)
        : definitions_(definitions), diagnostics_(diagnostics) {}

    void take(const Line& line) {
        const std::string head = line.head();
        if (head == ".PROC") {
            open_procedure(line);
        } else if (head == ".ENDP") {
            enclosing(line);
            opening_ = nullptr;
            expect_operands(line, 0, ".ENDP");
        } else if (head == ".EXPORT") {
            export_procedure(line);
        } else if (head == ".PREG") {
            name_register(line, procedure_bank, enclosing(line).registers);
        } else if (head == ".REG") {
            name_register(line, data_bank, declarations_.registers);
        } else if (head == ".REQUIRE") {
            enclosing(line);
            expect_operands(line, 1, ".REQUIRE PROCEDURE");
            requirements_.push_back(&line);
        } else if (head == ".IMPORT") {
            import_procedure(line);
        } else if (head == "CALL" && opening_ != nullptr && !open_->formals.empty()) {
            declarations_.calls_nest = true;
        }
    }

    Declarations finish() {
        if (opening_ != nullptr) {
            report(diagnostics_, *opening_, {opening_->tokens[0].column, "this .PROC has no .ENDP"});
        }
        std::set<std::string> imported;
        for (const Line* line : imports_) {
            imported.insert(upper_case(line->tokens[1].text));
            report_errors(diagnostics_, *line, [&] { check_import(line->tokens[1]); });
        }
        for (const Line* line : requirements_) {
            const Token& name = line->tokens[1];
            if (!imported.contains(upper_case(name.text))) {
                report(diagnostics_, *line,
                       {name.column, fmt::format("'{}' is required, but no .IMPORT names it", name.text)});
            }
        }
        return std::move(declarations_);
    }

private:
    Procedure& enclosing(const Line& line) {
        if (opening_ == nullptr) {
            reject(line.tokens[0], fmt::format("{} without a .PROC", line.head()));
        }
        return *open_;
    }

    void open_procedure(const Line& line) {
        if (opening_ != nullptr) {
            throw SyntaxError{line.tokens[0].column, ".PROC cannot stand inside a .PROC",
                              opening_->location(), "is the .ENDP of this one missing?"};
        }
        opening_ = &line;
        open_ = &misnamed_;
        const std::span<const Token> words = line.operands();
        if (words.empty() || (words.size() > 1 && upper_case(words[1].text) != "WITH")) {
            reject(line.tokens[0], "expected '.PROC NAME' or '.PROC NAME WITH parameters'");
        }
        const std::string name = checked_name(words[0], "procedure");
        const auto [entry, is_new] = declarations_.procedures.emplace(name, Procedure{name, line.location()});
        if (!is_new) {
            throw SyntaxError{words[0].column, fmt::format("procedure '{}' is defined twice", words[0].text),
                              entry->second.location, "it is first defined here"};
        }
        open_ = &entry->second;
        for (const Token& formal : words.subspan(std::min<std::size_t>(2, words.size()))) {
            add_formal(formal);
        }
    }

    void add_formal(const Token& formal) {
        const std::string name = checked_name(formal, "parameter");
        const std::int32_t id = formal_bank.first_id + static_cast<std::int32_t>(open_->formals.size());
        if (!formal_bank.holds(id)) {
            reject(formal, fmt::format("a procedure has at most {} parameters", formal_bank.size));
        }
        if (!open_->registers.emplace(name, id).second) {
            reject(formal, fmt::format("there are two parameters named '{}'", formal.text));
        }
        open_->formals.push_back(name);
    }

    void export_procedure(const Line& line) {
        Procedure& procedure = enclosing(line);
        expect_operands(line, 1, ".EXPORT PROCEDURE");
        if (open_ != &misnamed_ && upper_case(line.tokens[1].text) != procedure.name) {
            reject(line.tokens[1],
                   fmt::format("only the procedure that this is in, '{}', can be exported here",
                               procedure.name));
        }
        procedure.exported = true;
    }

    void name_register(const Line& line, const Bank& bank, std::map<std::string, std::int32_t>& names) const {
        expect_operands(line, 2, line.head() + " %NAME NUMBER");
        const std::string name = upper_case(line.tokens[1].text);
        if (!name.starts_with('%')) {
            reject(line.tokens[1],
                   fmt::format("a register's name starts with %, as in %{}", line.tokens[1].text));
        }
        const auto index = static_cast<std::uint32_t>(parse_number(definitions_.resolved(line.tokens[2])));
        if (index >= bank.size) {
            reject(line.tokens[2], fmt::format("there is no {}{}: the number runs from 0 to {}", bank.prefix,
                                               line.tokens[2].text, bank.size - 1));
        }
        const std::int32_t id = bank.first_id + static_cast<std::int32_t>(index);
        if (register_id(name).value_or(id) != id) {
            reject(line.tokens[1], fmt::format("{} is another register already", name));
        }
        names[name] = id;
    }

    void import_procedure(const Line& line) {
        constexpr std::string_view form = ".IMPORT PROCEDURE AS ALIAS";
        expect_operands(line, 3, form);
        if (upper_case(line.tokens[2].text) != "AS") {
            reject(line.tokens[2], fmt::format("expected '{}'", form));
        }
        declarations_.imports.emplace(checked_name(line.tokens[3], "label"), upper_case(line.tokens[1].text));
        imports_.push_back(&line);
    }

    void check_import(const Token& name) const {
        const auto found = declarations_.procedures.find(upper_case(name.text));
        if (found == declarations_.procedures.end()) {
            reject(name, fmt::format("unknown procedure '{}'{}", name.text,
                                     suggest_key(name.text, declarations_.procedures)));
        }
        if (!found->second.exported) {
            throw SyntaxError{name.column, fmt::format("procedure '{}' is not exported", name.text),
                              found->second.location,
                              fmt::format("add '.EXPORT {}' inside it", found->first)};
        }
    }

    const Definitions& definitions_;
    Diagnostics& diagnostics_;
    Declarations declarations_;
    const Line* opening_ = nullptr;
    Procedure* open_ = nullptr;
    Procedure misnamed_; ///< absorbs the directives of a procedure whose .PROC line has an error
    std::vector<const Line*> imports_;
    std::vector<const Line*> requirements_;
};

} // namespace

const Procedure* Declarations::procedure(const std::string& name) const {
    const auto import = imports.find(name);
    const auto found = procedures.find(import == imports.end() ? name : import->second);
    return found == procedures.end() ? nullptr : &found->second;
}

std::optional<std::int32_t> Declarations::register_named(const std::string& name,
                                                         const Procedure* scope) const {
    if (scope != nullptr && scope->registers.contains(name)) {
        return scope->registers.at(name);
    }
    return registers.contains(name) ? registers.at(name) : register_id(name);
}

Declarations collect_declarations(const std::vector<Line>& lines, const Definitions& definitions,
                                  Diagnostics& diagnostics) {
    DeclarationCollector collector(definitions, diagnostics);
    for (const Line& line : lines) {
        report_errors(diagnostics, line, [&] { collector.take(line); });
    }
    return collector.finish();
}

} // namespace minuend::evochora
