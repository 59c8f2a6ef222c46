#include "machines/evochora/language/passes.hpp"

#include "core/numbers.hpp"
#include "core/text/scanner.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <set>

namespace minuend::evochora {

namespace {

constexpr std::size_t max_expansion_depth = 100;
// Totals over all the expansions in a program.
constexpr std::size_t max_expanded_words = 2'000'000;
constexpr std::size_t max_expanded_bytes = 64 << 20;

/// The substitutions for one use of a macro or routine.
struct Bindings {
    const Template& used;
    std::vector<std::string> arguments; ///< one for each parameter
    std::string prefix;                 ///< for @@, and for `labels`
    std::set<std::string> labels;
};

/// The index of the parameter that is a whole word at `at`, or the number of parameters if there is none.
std::size_t parameter_at(const Template& used, std::string_view text, std::size_t at) {
    if (at > 0 && is_alphanumeric(text[at - 1])) {
        return used.parameters.size();
    }
    const auto found = std::ranges::find_if(used.parameters, [&](const std::string& parameter) {
        const std::size_t end = at + parameter.size();
        return text.substr(at).starts_with(parameter) && (end == text.size() || !is_alphanumeric(text[end]));
    });
    return static_cast<std::size_t>(found - used.parameters.begin());
}

std::string label_named_by(std::string_view text) {
    return upper_case(text.substr(0, text.size() - (text.ends_with(':') ? 1 : 0)));
}

/// Expands macros and routines recursively, within the limits above.
class Expander {
public:
    Expander(const Definitions& definitions, Diagnostics& diagnostics)
        : definitions_(definitions), diagnostics_(diagnostics) {}

    void take(Line line) {
        const std::string head = line.head();
        if (head.starts_with('$')) {
            report_errors(diagnostics_, line, [&] { use_macro(line); });
        } else if (head == ".INCLUDE" || head == ".INCLUDE_STRICT") {
            report_errors(diagnostics_, line, [&] { include_routine(line); });
        } else {
            lines_.push_back(std::move(line));
        }
    }

    std::vector<Line> finish() { return std::move(lines_); }

private:
    static Bindings bind(const Template& used, const Line& line, std::span<const Token> arguments) {
        if (arguments.size() != used.parameters.size()) {
            throw SyntaxError{line.tokens[0].column,
                              fmt::format("{} takes {} argument{}, not {}", used.what, used.parameters.size(),
                                          used.parameters.size() == 1 ? "" : "s", arguments.size()),
                              used.location, "it is defined here"};
        }
        Bindings bindings{used};
        for (const Token& argument : arguments) {
            bindings.arguments.push_back(argument.text);
        }
        return bindings;
    }

    void use_macro(const Line& line) {
        const auto macro = definitions_.macros.find(line.head());
        if (macro == definitions_.macros.end()) {
            reject(line.tokens[0], fmt::format("unknown macro '{}'{}", line.tokens[0].text,
                                               suggest_key(line.head(), definitions_.macros)));
        }
        const Token rest{joined(line.operands())};
        const bool takes_rest = macro->second.parameters.size() == 1 && !rest.text.empty();
        Bindings bindings = bind(macro->second, line, takes_rest ? std::span(&rest, 1) : line.operands());
        bindings.prefix = fmt::format("M{}@", ++macro_uses_);
        emit_body(line, bindings);
    }

    void include_routine(const Line& line) {
        const std::span<const Token> words = line.operands();
        if (words.size() < 3 || upper_case(words[1].text) != "AS" ||
            (words.size() > 3 && upper_case(words[3].text) != "WITH")) {
            reject(line.tokens[0],
                   fmt::format("expected '{} FILE.ROUTINE AS LABEL WITH arguments'", line.head()));
        }
        const std::string name = upper_case(words[0].text);
        const auto routine = definitions_.routines.find(name);
        if (routine == definitions_.routines.end()) {
            reject(words[0], fmt::format("unknown routine '{}'{}", words[0].text,
                                         suggest_key(name, definitions_.routines)));
        }
        const std::span<const Token> arguments = words.subspan(std::min<std::size_t>(4, words.size()));
        Bindings bindings = bind(routine->second, line, arguments);
        const Token& label = words[2];
        const auto emit = [&](std::vector<Token> tokens) {
            lines_.push_back({line.source, line.number, std::move(tokens), line.expansion});
        };
        emit({{label.text + ":", label.column}});
        const auto [first, is_first] = copies_.emplace(name + " " + joined(arguments), label.text);
        if (!is_first && line.head() == ".INCLUDE") {
            emit({{"JMPI", line.tokens[0].column}, {first->second, label.column}});
            return;
        }
        bindings.prefix = label.text + "_";
        for (const Line& inner : routine->second.body) {
            const std::string& text = inner.tokens[0].text;
            if (inner.is_label() && parameter_at(routine->second, text, 0) == arguments.size()) {
                bindings.labels.insert(label_named_by(text));
            }
        }
        emit_body(line, bindings);
    }

    void emit_body(const Line& use, const Bindings& bindings) {
        const Template& used = bindings.used;
        if (std::ranges::find(active_, &used) != active_.end()) {
            abort_expansion(use, fmt::format("{} uses itself", used.what));
        }
        if (active_.size() >= max_expansion_depth) {
            abort_expansion(use,
                            fmt::format("macros and routines nest more than {} deep", max_expansion_depth));
        }
        check_words(use, least_words(used, active_.size()));
        const auto expansion = std::make_shared<const Expansion>(
            Expansion{used.what, use.location(), used.location, use.expansion});
        active_.push_back(&used);
        for (const Line& written : used.body) {
            Line line{written.source, written.number, {}, expansion};
            line.tokens.reserve(written.tokens.size());
            for (const Token& token : written.tokens) {
                const std::string text = substituted(use, token.text, bindings);
                for (const std::string_view word : split(text, " ")) { // An argument may be several words.
                    if (!word.empty()) {
                        line.tokens.push_back({std::string(word), token.column});
                    }
                }
            }
            take(std::move(line));
        }
        active_.pop_back();
    }

    std::string substituted(const Line& use, std::string_view text, const Bindings& bindings) {
        const bool is_own_label = !bindings.labels.empty() && !text.starts_with("@@") &&
                                  bindings.labels.contains(label_named_by(text));
        std::string result = is_own_label ? bindings.prefix : "";
        for (std::size_t at = 0; at < text.size();) {
            if (const std::size_t index = parameter_at(bindings.used, text, at);
                index < bindings.arguments.size()) {
                result += bindings.arguments[index];
                at += bindings.used.parameters[index].size();
            } else if (text.substr(at).starts_with("@@")) {
                result += bindings.prefix;
                at += 2;
            } else {
                result += text[at++];
            }
            if (bytes_ + result.size() > max_expanded_bytes) {
                abort_expansion(use, fmt::format("macros and routines expand to more than {}",
                                                 format_bytes(max_expanded_bytes)));
            }
        }
        bytes_ += result.size();
        words_ += 1 + std::ranges::count(result, ' ');
        check_words(use, words_);
        return result;
    }

    void check_words(const Line& use, std::size_t words) {
        if (words > max_expanded_words) {
            abort_expansion(use, fmt::format("macros and routines expand to more than {} words",
                                             with_commas(max_expanded_words)));
        }
    }

    /// A lower bound on the words that an expansion adds, so that exponential growth is refused before it
    /// starts.
    std::size_t least_words(const Template& used, std::size_t depth) {
        const auto [known, is_new] = least_words_.emplace(&used, 0);
        if (!is_new || depth > max_expansion_depth) {
            return known->second;
        }
        std::size_t words = 0;
        for (const Line& line : used.body) {
            const auto inner = definitions_.macros.find(line.head());
            words += line.tokens.size() +
                     (inner == definitions_.macros.end() ? 0 : least_words(inner->second, depth + 1));
        }
        return known->second = std::min(words, max_expanded_words + 1);
    }

    [[noreturn]] void abort_expansion(const Line& line, const std::string& message) {
        report(diagnostics_, line, {line.tokens[0].column, message});
        diagnostics_.throw_if_errors();
        throw Error(message);
    }

    const Definitions& definitions_;
    Diagnostics& diagnostics_;
    std::vector<Line> lines_;
    std::vector<const Template*> active_;
    std::map<std::string, std::string> copies_; ///< from a routine and its arguments to the first label
    std::map<const Template*, std::size_t> least_words_;
    std::size_t macro_uses_ = 0;
    std::size_t words_ = 0;
    std::size_t bytes_ = 0;
};

} // namespace

std::vector<Line> expand(std::vector<Line> lines, const Definitions& definitions, Diagnostics& diagnostics) {
    Expander expander(definitions, diagnostics);
    for (Line& line : lines) {
        expander.take(std::move(line));
    }
    return expander.finish();
}

} // namespace minuend::evochora
