#include "machines/subleq/asm/expander.hpp"

#include "machines/subleq/asm/conditions.hpp"
#include "machines/subleq/asm/directives.hpp"
#include "machines/subleq/asm/expression_parser.hpp"
#include "machines/subleq/asm/limits.hpp"
#include "machines/subleq/asm/macro.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <memory>

namespace minuend::esi {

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
        const std::optional<Control> control = find_control(Cursor(unlabelled).word());
        const bool repeats = control == Control::rept || control == Control::irp || control == Control::irpc;
        if (closing == Control::endm ? control == Control::macro : repeats) {
            ++depth;
        } else if (control == closing && depth-- == 0) {
            const Statements body = rest.take(index + 1).first(index);
            if (Cursor(statement->text).rest() != unlabelled) {
                throw Mistake("the statement that closes this block cannot have a label");
            }
            return body;
        }
    }
    rest.take(index);
    throw Mistake(closing == Control::endm ? "this .macro has no .endm" : "this repeat has no .endr");
}

std::uint64_t text_size(Statements statements) {
    std::uint64_t size = 0;
    for (const Statement& statement : statements) {
        size += statement.text.size();
    }
    return size;
}

class Expander {
public:
    Expander(Module& module, const std::vector<std::string>& include_folders)
        : module_(module), unit_(module, include_folders) {}

    void assemble(const Source& source) {
        module_.inputs.push_back({source->name(), source});
        const auto input = static_cast<std::uint32_t>(module_.inputs.size() - 1);
        StatementReader reader(source, input);
        files_[source->name()].input = input;
        run(StatementQueue(reader));
    }

private:
    struct Call {
        std::shared_ptr<const Macro> macro; ///< it may purge itself
        Site site;
    };
    /// Why the statements that are left are not run.
    enum class Leaving : std::uint8_t { no, macro, file };

    /// Its statements are kept only once it is included a second time.
    struct File {
        std::uint32_t input = 0;
        std::optional<StatementReader> reader;
        std::vector<Statement> statements;
    };

    void run(Statements statements) { run(StatementQueue(statements)); }

    void run(StatementQueue rest) {
        if (depth_ == limits::nesting) {
            throw Runaway(
                fmt::format("macros, repeats and includes nest more than {} deep", limits::nesting));
        }
        ++depth_;
        Conditions conditions;
        while (leaving_ == Leaving::no && rest.peek(0) != nullptr) {
            const Statement statement = rest.take(1).front();
            try {
                run_statement(statement, rest, conditions);
            } catch (const Runaway& runaway) {
                report(statement, runaway);
                module_.diagnostics.throw_if_errors();
            } catch (const Mistake& mistake) {
                report(statement, mistake);
            } catch (const SourceError&) {
                throw;
            } catch (const Error& unreadable_file) {
                report(statement, Mistake(unreadable_file.what()));
            }
        }
        if (conditions.unclosed() != nullptr && leaving_ == Leaving::no) {
            report(*conditions.unclosed(), Mistake("this .if has no .endif"));
        }
        --depth_;
    }

    void run_statement(const Statement& statement, StatementQueue& rest, Conditions& conditions) {
        unit_.input = statement.site.input;
        unit_.emitter.set_site(calls_.empty() ? statement.site : calls_.front().site);
        Cursor cursor(conditions.active() ? statement.text : skip_labels(statement.text));
        std::string_view name = cursor.word();
        while (!name.empty() && cursor.accept(':')) {
            define_label(name);
            name = cursor.word();
        }
        if (is_conditional(name)) {
            conditions.run(statement, name, cursor, unit_);
        } else if (conditions.active()) {
            run_operation(statement, name, cursor, rest);
            cursor.expect_end();
        }
    }

    void define_label(std::string_view name) {
        if (name == ".") {
            throw Mistake("'.' cannot be a label", name.data());
        }
        if (is_digit(name.front())) {
            unit_.scope.define_numbered(parse_number(name), unit_.emitter.here());
        } else {
            unit_.scope.define_label(name, unit_.emitter.here(), unit_.emitter.site());
            unit_.emitter.note_label(name);
        }
    }

    void run_operation(const Statement& statement, std::string_view name, Cursor& cursor,
                       StatementQueue& rest) {
        if (name.empty()) {
            if (!cursor.at_end()) {
                cursor.fail_expecting("a label, a directive or a macro");
            }
        } else if (const auto* macro = macros_.find(name)) {
            call(*macro, cursor, statement.site);
        } else if (const Directive directive = find_directive(name)) {
            directive(cursor, unit_);
        } else if (const auto control = find_control(name)) {
            run_control(*control, cursor, rest);
        } else if (!is_digit(name.front()) && cursor.accept('=')) {
            assign_symbol(name, cursor, unit_);
        } else {
            fail_unknown(name);
        }
    }

    [[noreturn]] void fail_unknown(std::string_view name) const {
        std::vector<std::string> known = macros_.names();
        std::ranges::sort(known);
        std::ranges::move(directive_names(), std::back_inserter(known));
        for (const auto& control : controls) {
            known.emplace_back(control.first);
        }
        const std::string hint =
            is_digit(name.front()) ? "; numbers go after .word" : suggestion(name, known);
        throw Mistake(fmt::format("unknown {} '{}'{}", name.starts_with('.') ? "directive" : "macro",
                                  name.substr(0, 80), hint),
                      name.data());
    }

    void run_control(Control control, Cursor& cursor, StatementQueue& rest) {
        switch (control) {
        case Control::macro: define_macro(cursor, take_body(rest, Control::endm)); break;
        case Control::rept: repeat(cursor, take_body(rest, Control::endr)); break;
        case Control::irp:
        case Control::irpc: repeat_for_each(control, cursor, take_body(rest, Control::endr)); break;
        case Control::include: include(cursor); break;
        case Control::end: leaving_ = Leaving::file; break;
        case Control::endm: throw Mistake(".endm without .macro");
        case Control::endr: throw Mistake(".endr without .rept or .irp");
        case Control::exitm:
            if (calls_.empty()) {
                throw Mistake(".exitm outside a macro");
            }
            leaving_ = Leaving::macro;
            break;
        case Control::purgem:
            if (const std::string_view name = cursor.name("a macro's name"); !macros_.erase(name)) {
                throw Mistake(fmt::format("there is no macro '{}'", name), name.data());
            }
            break;
        }
    }

    void define_macro(Cursor& cursor, Statements body) {
        const std::string_view name = cursor.name("the macro's name");
        if (macros_.find(name) != nullptr) {
            throw Mistake(fmt::format("macro '{}' is already defined", name), name.data());
        }
        auto macro = std::make_shared<Macro>();
        macro->name = name;
        macro->parameters = parse_parameters(cursor);
        macro->body = substitute(body, {});
        macros_[name] = std::move(macro);
    }

    void call(const std::shared_ptr<const Macro>& called, Cursor& cursor, const Site& site) {
        const std::vector<std::string_view> arguments = parse_arguments(cursor, *called);
        const Block block = substitute(called->body.statements, {called->parameters, arguments, serial_++});
        module_.count_expansion(block.statements.size() + 1, block.text.size());
        calls_.push_back({called, site});
        run(block.statements);
        calls_.pop_back();
        if (leaving_ == Leaving::macro) {
            leaving_ = Leaving::no;
        }
    }

    void repeat(Cursor& cursor, Statements body) {
        const std::uint64_t count = parse_count(cursor, unit_);
        cursor.expect_end();
        const std::uint64_t counted = std::min(count, limits::expanded_statements + 1);
        module_.count_expansion(counted * std::max<std::size_t>(body.size(), 1), counted * text_size(body));
        const std::size_t errors_before = errors_;
        for (std::uint64_t turn = 0; turn < count && errors_ == errors_before; ++turn) {
            run(body);
        }
    }

    void repeat_for_each(Control control, Cursor& cursor, Statements body) {
        const Parameter parameter{.name = std::string(cursor.name("a parameter's name"))};
        cursor.accept(',');
        std::vector<std::string_view> values;
        do {
            const std::string_view value = parse_argument(cursor);
            module_.count_expansion(control == Control::irp ? 1 : value.size(), 0);
            if (control == Control::irp) {
                values.push_back(value);
            }
            for (std::size_t index = 0; control == Control::irpc && index < value.size(); ++index) {
                values.push_back(value.substr(index, 1));
            }
        } while (cursor.accept(',') || !cursor.at_end());
        const std::size_t errors_before = errors_;
        for (std::size_t index = 0; index < values.size() && errors_ == errors_before; ++index) {
            const Block block = substitute(body, {{&parameter, 1}, {&values[index], 1}, serial_});
            module_.count_expansion(block.statements.size(), block.text.size());
            run(block.statements);
        }
    }

    void include(Cursor& cursor) {
        const char* place = cursor.place();
        const std::string path = unit_.find_file(cursor.string(), place);
        cursor.expect_end();
        File* file = files_.find(path);
        if (file == nullptr) {
            assemble(SourceText::read(path));
            return;
        }
        const Source source = module_.inputs[file->input].source;
        if (!file->reader) {
            StatementReader& reader = file->reader.emplace(source, file->input);
            while (const std::optional<Statement> statement = reader.next()) {
                file->statements.push_back(*statement);
            }
        }
        module_.count_expansion(file->statements.size(), source->text().size());
        run(file->statements);
    }

    void report(const Statement& statement, const Mistake& mistake) {
        constexpr std::size_t most_calls_shown = 4;
        ++errors_;
        Location where = module_.locate(statement.site);
        const std::string_view text = statement.text;
        const std::less<> before;
        if (!statement.rewritten && !before(mistake.place(), text.data()) &&
            !before(text.data() + text.size(), mistake.place())) {
            where.column += static_cast<std::uint32_t>(mistake.place() - text.data());
        }
        const std::string expansion =
            statement.rewritten ? fmt::format(" (in '{}')", text.substr(0, 80)) : "";
        module_.diagnostics.error(where, mistake.what() + expansion);
        for (std::size_t index = calls_.size(); index-- > 0;) {
            if (index == 0 || calls_.size() - index < most_calls_shown) {
                module_.diagnostics.note(module_.locate(calls_[index].site),
                                         fmt::format("in macro '{}', used here", calls_[index].macro->name));
            }
        }
    }

    Module& module_;
    Unit unit_;
    NameMap<File> files_;
    NameMap<std::shared_ptr<const Macro>> macros_;
    std::vector<Call> calls_;
    std::size_t depth_ = 0;
    std::uint64_t serial_ = 0;
    std::size_t errors_ = 0;
    Leaving leaving_ = Leaving::no;
};

} // namespace

void assemble_source(Module& module, const Source& source, const std::vector<std::string>& include_folders) {
    Expander(module, include_folders).assemble(source);
}

bool is_expander_directive(std::string_view name) {
    return find_control(name) || is_conditional(name);
}

} // namespace minuend::esi
