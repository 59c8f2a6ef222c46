#pragma once

#include "frontend/debugger/core/inspector.hpp"

namespace minuend::debug {

/// Something with a value, which is worked out anew at each call.
struct Expression {
    std::function<Value()> value;
    std::function<Address()> address; ///< set if it is a word of memory
    const Register* named = nullptr;  ///< set if it is a register
    std::string text;
};

/// Reads the arguments of a command from left to right. Each call throws an Error that names what is wrong.
///
/// Expressions have C's operators. `[a]` is the word at an address, and `&name` is a symbol's address. A bare
/// symbol is its word where a value is wanted, and its address where a place is.
class Arguments {
public:
    static constexpr std::size_t max_length = 4096;
    static constexpr unsigned max_depth = 64;

    Arguments(const Inspector& inspector, std::string_view text);

    bool at_end();
    void expect_end();
    /// Takes a keyword or a sign, if it comes next.
    bool accept(std::string_view token);
    /// Whether a keyword or a sign comes next.
    bool sees(std::string_view token);
    /// All that is left, with no blanks around it.
    std::string_view rest();

    Expression value();
    /// The address of a whole word.
    Address address();
    /// An address, or `FILE:LINE`, or `:LINE`.
    CodeLocation place();
    /// A number of things, which may be left out.
    std::uint64_t count(std::uint64_t fallback, std::uint64_t most = unlimited);
    /// Takes a register's name if it stands alone, and no symbol has that name.
    const Register* lone_register();
    /// Takes the `TYPE:` of a typed value, if it comes next.
    std::string_view type_prefix();

private:
    Expression list();
    Expression binary(int lowest_precedence);
    Expression unary();
    Expression primary();
    Expression enclosed(std::string_view closer);
    Expression word_at(std::function<Address()> address) const;
    Expression name();
    std::string_view take_word();
    std::optional<Address> find_symbol(std::string_view name) const;
    const Register* find_register(std::string_view name) const;
    std::optional<CodeLocation> source_line();
    [[noreturn]] void fail_expecting(std::string_view wanted);

    const Inspector& inspector_;
    std::string_view rest_;
    bool names_are_addresses_ = false;
    unsigned depth_ = 0;
};

/// The first instruction at or after a line. `file` may be the end of a path, or empty for the current file.
std::optional<CodeLocation> place_of_line(const Inspector& inspector, std::string_view file,
                                          std::uint64_t line);
/// The symbols and registers.
std::vector<std::string> known_names(const Inspector& inspector);

} // namespace minuend::debug
