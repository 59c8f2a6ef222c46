#include "machines/subleq/asm/conditions.hpp"
#include "machines/subleq/asm/limits.hpp"
#include "machines/subleq/asm/macro.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <memory>

namespace minuend::subleq_asm {

namespace {

enum class Control : std::uint8_t { macro, endm, exitm, purgem, rept, irp, irpc, endr, include, end };

constexpr std::pair<std::string_view, Control> controls[] = {
    {".macro", Control::macro}, {".endm", Control::endm},       {".endmacro", Control::endm},
    {".exitm", Control::exitm}, {".purgem", Control::purgem},   {".rept", Control::rept},
    {".rep", Control::rept},    {".irp", Control::irp},         {".irpc", Control::irpc},
    {".endr", Control::endr},   {".include", Control::include}, {".end", Control::end},
};

std::optional<Control> find_control(std::string_view name) {
    for (const auto& [spelling, control] : controls) {
        if (same_directive(name, spelling)) {
            return control;
        }
    }
    return std::nullopt;
}

/// Takes a block's body, and the statement that closes it, off the front of `rest`.
Statements take_body(StatementQueue& rest, Control closing) {
    std::size_t depth = 0;
    std::size_t index = 0;
    for (; const Statement* statement = rest.peek(index); ++index) {
        const std::string_view unlabelled = skip_labels(statement->text);
        const std::optional<Control> control = find_control(Lexer(unlabelled).word());
        const bool repeats = control == Control::rept || control == Control::irp || control == Control::irpc;
        if (closing == Control::endm ? control == Control::macro : repeats) {
            ++depth;
        } else if (control == closing && depth-- == 0) {
            const Statements body = rest.take(index + 1).first(index);
            if (Lexer(statement->text).rest() != unlabelled) {
                throw SyntaxError("the statement that closes this block cannot have a label");
            }
            return body;
        }
    }
    rest.take(index);
    throw SyntaxError(closing == Control::endm ? "this .macro has no .endm" : "this repeat has no .endr");
}

/// Runs the statements of one translation unit, and expands its macros, repeats and includes.
class Expander {
public:
    Expander(Module& module, const std::vector<std::string>& include_folders)
        : module_(module), unit_{module, include_folders} {}

    void assemble(const Source& source) {
        module_.inputs.push_back({source->name(), source});
        const auto input = static_cast<std::uint32_t>(module_.inputs.size() - 1);
        StatementReader reader(source, input);
        files_[source->name()].input = input;
        run(StatementQueue(reader));
    }

private:
    struct Call {
        std::shared_ptr<const Macro> macro; ///< shared, as its body may `.purgem` it
        SourcePosition position;
    };
    /// The macro or file whose remaining statements are skipped, after `.exitm` or `.end`.
    enum class Exit : std::uint8_t { none, macro, file };

    /// A source file. Its statements are cached only from its second inclusion on, to save memory.
    struct File {
        std::uint32_t input = 0;
        std::optional<StatementReader> reader;
        std::vector<Statement> statements;
    };

    void run(StatementQueue rest) {
        if (depth_ == limits::nesting) {
            throw LimitExceeded(
                fmt::format("macros, repeats and includes nest more than {} deep", limits::nesting));
        }
        ++depth_;
        Conditions conditions;
        while (exit_ == Exit::none && rest.peek(0) != nullptr) {
            const Statement statement = rest.take(1).front();
            try {
                run_statement(statement, rest, conditions);
            } catch (const LimitExceeded& error) {
                report(statement, error);
                module_.diagnostics.throw_if_errors();
            } catch (const SyntaxError& error) {
                report(statement, error);
            } catch (const SourceError&) {
                throw;
            } catch (const Error& error) {
                report(statement, SyntaxError(error.what()));
            }
        }
        if (conditions.unclosed() != nullptr && exit_ == Exit::none) {
            report(*conditions.unclosed(), SyntaxError("this .if has no .endif"));
        }
        --depth_;
    }

    void run_statement(const Statement& statement, StatementQueue& rest, Conditions& conditions) {
        unit_.input = statement.position.input;
        unit_.emitter.set_position(calls_.empty() ? statement.position : calls_.front().position);
        Lexer lexer(conditions.active() ? statement.text : skip_labels(statement.text));
        std::string_view name = lexer.word();
        while (!name.empty() && lexer.accept(':')) {
            define_label(name);
            name = lexer.word();
        }
        if (is_conditional(name)) {
            conditions.run(statement, name, lexer, unit_);
        } else if (conditions.active()) {
            run_operation(statement, name, lexer, rest);
            lexer.expect_end();
        }
    }

    void define_label(std::string_view name) {
        if (name == ".") {
            throw SyntaxError("'.' cannot be a label", name.data());
        }
        if (is_digit(name.front())) {
            unit_.scope.define_numbered(parse_number(name), unit_.emitter.here());
        } else {
            unit_.scope.define(name, unit_.emitter.here(), unit_.emitter.position(), true);
            unit_.emitter.note_label(name);
        }
    }

    void run_operation(const Statement& statement, std::string_view name, Lexer& lexer,
                       StatementQueue& rest) {
        if (name.empty()) {
            if (!lexer.at_end()) {
                lexer.fail_expecting("a label, a directive or a macro");
            }
        } else if (const auto macro = macros_.find(name); macro != macros_.end()) {
            call(macro->second, lexer, statement.position);
        } else if (const Directive directive = find_directive(name)) {
            directive(lexer, unit_);
        } else if (const auto control = find_control(name)) {
            run_control(*control, lexer, rest);
        } else if (!is_digit(name.front()) && lexer.accept('=')) {
            assign_symbol(name, lexer, unit_);
        } else {
            fail_unknown(name);
        }
    }

    [[noreturn]] void fail_unknown(std::string_view name) const {
        std::vector<std::string> known;
        for (const auto& macro : macros_) {
            known.emplace_back(macro.first);
        }
        std::ranges::sort(known);
        std::ranges::move(directive_names(), std::back_inserter(known));
        for (const auto& control : controls) {
            known.emplace_back(control.first);
        }
        const std::string hint =
            is_digit(name.front()) ? "; numbers go after .word" : suggestion(name, known);
        throw SyntaxError(fmt::format("unknown {} '{}'{}", name.starts_with('.') ? "directive" : "macro",
                                      name.substr(0, 80), hint),
                          name.data());
    }

    void run_control(Control control, Lexer& lexer, StatementQueue& rest) {
        switch (control) {
        case Control::macro: define_macro(lexer, take_body(rest, Control::endm)); break;
        case Control::rept: repeat(lexer, take_body(rest, Control::endr)); break;
        case Control::irp:
        case Control::irpc: repeat_for_each(control, lexer, take_body(rest, Control::endr)); break;
        case Control::include: include(lexer); break;
        case Control::end: exit_ = Exit::file; break;
        case Control::endm: throw SyntaxError(".endm without .macro");
        case Control::endr: throw SyntaxError(".endr without .rept or .irp");
        case Control::exitm:
            if (calls_.empty()) {
                throw SyntaxError(".exitm outside a macro");
            }
            exit_ = Exit::macro;
            break;
        case Control::purgem:
            if (const std::string_view name = lexer.name("a macro's name"); macros_.erase(name) == 0) {
                throw SyntaxError(fmt::format("there is no macro '{}'", name), name.data());
            }
            break;
        }
    }

    void define_macro(Lexer& lexer, Statements body) {
        const std::string_view name = lexer.name("the macro's name");
        if (macros_.contains(name)) {
            throw SyntaxError(fmt::format("macro '{}' is already defined", name), name.data());
        }
        const auto macro = std::make_shared<const Macro>(
            Macro{std::string(name), parse_parameters(lexer), substitute(body, {})});
        macros_[macro->name] = macro;
    }

    void call(const std::shared_ptr<const Macro>& called, Lexer& lexer, const SourcePosition& position) {
        const std::vector<std::string_view> arguments = parse_arguments(lexer, *called);
        const Block block = substitute(called->body.statements, {called->parameters, arguments, serial_++});
        module_.count_expansion(block.statements.size() + 1, block.text.size());
        calls_.push_back({called, position});
        run(StatementQueue(block.statements));
        calls_.pop_back();
        if (exit_ == Exit::macro) {
            exit_ = Exit::none;
        }
    }

    void repeat(Lexer& lexer, Statements body) {
        const std::uint64_t count = parse_count(lexer, unit_);
        lexer.expect_end();
        const std::uint64_t counted = std::min(count, limits::expanded_statements + 1);
        module_.count_expansion(counted * std::max<std::size_t>(body.size(), 1), 0);
        for (const Statement& statement : body) {
            module_.count_expansion(0, counted * statement.text.size());
        }
        const std::size_t errors_before = errors_;
        for (std::uint64_t iteration = 0; iteration < count && errors_ == errors_before; ++iteration) {
            run(StatementQueue(body));
        }
    }

    void repeat_for_each(Control control, Lexer& lexer, Statements body) {
        const Parameter parameter{.name = std::string(lexer.name("a parameter's name"))};
        lexer.accept(',');
        std::vector<std::string_view> values;
        do {
            const std::string_view value = parse_argument(lexer);
            module_.count_expansion(control == Control::irp ? 1 : value.size(), 0);
            if (control == Control::irp) {
                values.push_back(value);
            }
            for (std::size_t index = 0; control == Control::irpc && index < value.size(); ++index) {
                values.push_back(value.substr(index, 1));
            }
        } while (lexer.accept(',') || !lexer.at_end());
        const std::size_t errors_before = errors_;
        for (std::size_t index = 0; index < values.size() && errors_ == errors_before; ++index) {
            const Block block = substitute(body, {{&parameter, 1}, {&values[index], 1}, serial_});
            module_.count_expansion(block.statements.size(), block.text.size());
            run(StatementQueue(block.statements));
        }
    }

    void include(Lexer& lexer) {
        const std::string path = parse_include_path(lexer, unit_);
        lexer.expect_end();
        if (!files_.contains(path)) {
            assemble(SourceText::read(path));
            return;
        }
        File& file = files_[path];
        const Source source = module_.inputs[file.input].source;
        if (!file.reader) {
            StatementReader& reader = file.reader.emplace(source, file.input);
            while (const std::optional<Statement> statement = reader.next()) {
                file.statements.push_back(*statement);
            }
        }
        module_.count_expansion(file.statements.size(), source->text().size());
        run(StatementQueue(file.statements));
    }

    void report(const Statement& statement, const SyntaxError& error) {
        constexpr std::size_t max_calls_shown = 4;
        ++errors_;
        Location where = module_.locate(statement.position);
        const std::string_view text = statement.text;
        const std::less<> before;
        if (!statement.rewritten && !before(error.mark(), text.data()) &&
            !before(text.data() + text.size(), error.mark())) {
            where.column += static_cast<std::uint32_t>(error.mark() - text.data());
        }
        const std::string expansion =
            statement.rewritten ? fmt::format(" (in '{}')", text.substr(0, 80)) : "";
        module_.diagnostics.error(where, error.what() + expansion);
        for (std::size_t index = calls_.size(); index-- > 0;) {
            if (index == 0 || calls_.size() - index < max_calls_shown) {
                module_.diagnostics.note(module_.locate(calls_[index].position),
                                         fmt::format("in macro '{}', used here", calls_[index].macro->name));
            }
        }
    }

    Module& module_;
    Unit unit_;
    std::map<std::string, File> files_;
    std::unordered_map<std::string_view, std::shared_ptr<const Macro>> macros_; ///< keyed by their own names
    std::vector<Call> calls_;
    std::size_t depth_ = 0;
    std::uint64_t serial_ = 0;
    std::size_t errors_ = 0;
    Exit exit_ = Exit::none;
};

} // namespace

void assemble_source(Module& module, const Source& source, const std::vector<std::string>& include_folders) {
    Expander(module, include_folders).assemble(source);
}

bool is_expander_directive(std::string_view name) {
    return find_control(name) || is_conditional(name);
}

} // namespace minuend::subleq_asm
