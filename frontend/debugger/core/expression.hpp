#pragma once

#include "core/text/scanner.hpp"
#include "frontend/debugger/core/inspector.hpp"

namespace minuend::debug {

/// A parsed expression. Each call of `value` evaluates it in the machine's current state.
struct Expression {
    std::function<Value()> value;
    std::function<Address()> address; ///< set if it is a word of memory
    const Register* named = nullptr;  ///< set if it is a register
    std::string text;
};

/// Reads the arguments of a command from left to right. Each call throws an Error that names what is wrong.
///
/// `[a]` and `*a` are the word at an address, and `&name` is a symbol's address. A bare symbol gives its word
/// in value(), and its address in address() and place(). docs/debugger.md lists the operators.
class Arguments {
public:
    static constexpr std::size_t max_length = 4096;
    static constexpr unsigned max_depth = 64;

    Arguments(const Inspector& inspector, std::string_view text);

    bool at_end() { return scanner_.at_end(); }
    void expect_end();
    /// Consumes a keyword or punctuation, if it comes next.
    bool accept(std::string_view token);
    /// Whether that token comes next.
    bool sees(std::string_view token);
    /// Consumes the remaining text, and returns it trimmed.
    std::string_view rest() { return trim(scanner_.take_rest()); }

    Expression value();
    /// The address of a whole word.
    Address address();
    /// An address, or `FILE:LINE`, or `:LINE`.
    CodeLocation place();
    /// An optional positive count.
    std::uint64_t count(std::uint64_t fallback, std::uint64_t most = unlimited);
    /// Takes a register's name if it stands alone, and no symbol has that name.
    const Register* lone_register();
    /// Takes the `TYPE:` of a typed value, if it comes next.
    std::string_view type_prefix();

private:
    Expression list();
    Expression conditional();
    Expression unary();
    Expression primary();
    Expression dereference(const Expression& pointer) const;
    Expression word_at(std::function<Address()> address) const;
    Expression name();
    std::string_view take_word();
    std::optional<Address> find_symbol(std::string_view name) const;
    const Register* find_register(std::string_view name) const;
    std::optional<CodeLocation> source_line();
    void nest();
    void expect(std::string_view token);
    [[noreturn]] void fail_expecting(std::string_view wanted);

    const Inspector& inspector_;
    Scanner scanner_;
    bool names_are_addresses_ = false;
    unsigned depth_ = 0;
};

/// The first instruction at or after a line. `file` may be the end of a path, or empty for the current file.
std::optional<CodeLocation> place_of_line(const Inspector& inspector, std::string_view file,
                                          std::uint64_t line);
/// The symbols and registers.
std::vector<std::string> known_names(const Inspector& inspector);

} // namespace minuend::debug
