#include "frontend/debugger/core/expression.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "core/text/operators.hpp"
#include "core/text/unicode.hpp"
#include "frontend/cli/failures.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend::debug {

namespace {

/// As in C, except that `&`, `^` and `|` bind more tightly than comparisons. `|` is last so that it can be
/// left out on a grid, where it separates coordinates.
constexpr Infix infix_operators[] = {
    {"||", Operator::logical_or, 1},
    {"&&", Operator::logical_and, 2},
    {"==", Operator::equal, 3},
    {"!=", Operator::not_equal, 3},
    {"<<", Operator::shift_left, 8},
    {">>", Operator::shift_right, 8},
    {"<=", Operator::less_or_equal, 4},
    {">=", Operator::greater_or_equal, 4},
    {"<", Operator::less, 4},
    {">", Operator::greater, 4},
    {"+", Operator::add, 9},
    {"-", Operator::subtract, 9},
    {"*", Operator::multiply, 10},
    {"/", Operator::divide, 10},
    {"%", Operator::remainder, 10},
    {"&", Operator::bit_and, 7},
    {"^", Operator::bit_xor, 6},
    {"|", Operator::bit_or, 5},
};

Expression combine(Operator op, std::string_view /*spelling*/, Expression left, Expression right) {
    return {[op, a = std::move(left.value), b = std::move(right.value)] {
        const Value first = a();
        const bool short_circuits = op == (first != 0 ? Operator::logical_or : Operator::logical_and);
        return apply_operator(op, first, short_circuits ? 0 : b());
    }};
}

Expression constant(Value value) {
    return {[value] { return value; }};
}

/// The text up to the next blank.
std::string_view next_field(Scanner scanner) {
    return scanner.take_while([](char c) { return !is_blank(c); });
}

/// A negative value that fits the address width wraps to the top of the address space.
Address to_address(const Inspector& inspector, Value value) {
    const unsigned bits = inspector.machine().bus().shape().address_bits;
    const auto address = static_cast<Address>(value);
    return sign_extend(address, bits) == value ? address & low_bits(bits) : address;
}

} // namespace

Arguments::Arguments(const Inspector& inspector, std::string_view text)
    : inspector_(inspector), scanner_(text) {
    refuse_if(text.size() > max_length, "a command may have at most {} characters", max_length);
}

void Arguments::expect_end() {
    refuse_if(sees("="), "unexpected '='; '==' compares");
    if (!at_end()) {
        fail_expecting("the end of the command");
    }
}

bool Arguments::sees(std::string_view token) {
    return is_name_part(token.back()) ? Scanner(scanner_.rest()).word() == token
                                      : scanner_.rest().starts_with(token);
}

bool Arguments::accept(std::string_view token) {
    return sees(token) && !scanner_.skip(token.size()).empty();
}

void Arguments::expect(std::string_view token) {
    if (!accept(token)) {
        fail_expecting(fmt::format("'{}'", token));
    }
}

void Arguments::fail_expecting(std::string_view wanted) {
    if (at_end()) {
        throw Error(fmt::format("expected {}, but the command ends", wanted));
    }
    const std::string_view word = take_word();
    throw Error(fmt::format("expected {}, but found {}", wanted,
                            word.empty() ? describe_character(scanner_.rest()) : fmt::format("'{}'", word)));
}

Expression Arguments::value() {
    const char* start = scanner_.mark();
    Expression expression = list();
    expression.text = scanner_.text_since(start);
    return expression;
}

Address Arguments::address() {
    names_are_addresses_ = true;
    const Address address = to_address(inspector_, list().value());
    names_are_addresses_ = false;
    inspector_.load(address);
    refuse_if((address & low_bits(inspector_.machine().bus().shape().address_shift)) != 0,
              "{:#x} is not the address of a whole word", address);
    return address;
}

CodeLocation Arguments::place() {
    if (const std::optional<CodeLocation> line = source_line()) {
        return *line;
    }
    Arguments ahead = *this;
    const std::optional<Address> label = find_symbol(ahead.take_word());
    if (label && (ahead.at_end() || ahead.sees("if"))) {
        scanner_ = ahead.scanner_;
        return {*label, true};
    }
    return {address()};
}

std::optional<CodeLocation> Arguments::source_line() {
    const std::string_view word = next_field(scanner_);
    const std::size_t colon = word.rfind(':');
    if (colon == std::string_view::npos) {
        return std::nullopt;
    }
    const std::uint64_t line = parse_unsigned(word.substr(colon + 1));
    const std::optional<CodeLocation> place = place_of_line(inspector_, word.substr(0, colon), line);
    if (!place) {
        throw Error(inspector_.program().lines.empty()
                        ? "this program has no source lines"
                        : fmt::format("the program has no code at or after {}", word));
    }
    scanner_.skip(word.size());
    return place;
}

std::uint64_t Arguments::count(std::uint64_t fallback, std::uint64_t most) {
    if (at_end() || sees("if")) {
        return fallback;
    }
    const Value number = value().value();
    refuse_if(number < 1 && most == unlimited, "a count is at least 1, not {}", number);
    refuse_if(number < 1 || static_cast<std::uint64_t>(number) > most, "the count goes from 1 to {}",
              with_commas(most));
    return number;
}

const Register* Arguments::lone_register() {
    Arguments ahead = *this;
    const std::string_view word = ahead.take_word();
    const Register* found = find_symbol(word) ? nullptr : find_register(word);
    if (found == nullptr || !(ahead.at_end() || ahead.sees("if"))) {
        return nullptr;
    }
    scanner_ = ahead.scanner_;
    return found;
}

std::string_view Arguments::type_prefix() {
    Arguments ahead = *this;
    const std::string_view word = ahead.take_word();
    if (word.empty() || !ahead.accept(":")) {
        return {};
    }
    scanner_ = ahead.scanner_;
    return word;
}

/// On a grid, `3, 1` and `3|1` are the address of a cell.
Expression Arguments::list() {
    Expression first = conditional();
    if (inspector_.axes() == 0 || !(sees(",") || sees("|"))) {
        return first;
    }
    std::vector<std::function<Value()>> parts{first.value};
    while (accept(",") || accept("|")) {
        parts.push_back(conditional().value);
    }
    refuse_if(parts.size() != inspector_.axes(), "a cell has {} coordinates, not {}", inspector_.axes(),
              parts.size());
    return {[&inspector = inspector_, parts] {
        std::vector<Value> coordinates(parts.size());
        std::ranges::transform(parts, coordinates.begin(), [](const auto& part) { return part(); });
        return static_cast<Value>(inspector.address_of(coordinates));
    }};
}

void Arguments::nest() {
    refuse_if(++depth_ > max_depth, "an expression may be nested at most {} deep", max_depth);
}

Expression Arguments::conditional() {
    const std::span table(infix_operators, std::size(infix_operators) - (inspector_.axes() != 0 ? 1 : 0));
    const auto operand = [this] { return unary(); };
    Expression test = parse_infix(scanner_, table, operand, combine);
    if (!accept("?")) {
        return test;
    }
    nest();
    const Expression if_true = conditional();
    expect(":");
    const Expression if_false = conditional();
    --depth_;
    return {[a = test.value, b = if_true.value, c = if_false.value] { return a() != 0 ? b() : c(); }};
}

Expression Arguments::unary() {
    nest();
    Expression result;
    if (accept("+")) {
        result = {unary().value};
    } else if (accept("-")) {
        result = combine(Operator::subtract, {}, constant(0), unary());
    } else if (accept("!")) {
        result = combine(Operator::equal, {}, constant(0), unary());
    } else if (accept("~")) {
        result = combine(Operator::bit_xor, {}, constant(-1), unary());
    } else if (accept("*")) {
        result = dereference(unary());
    } else if (accept("&")) {
        const bool outer = std::exchange(names_are_addresses_, false);
        result = {unary().address};
        names_are_addresses_ = outer;
        refuse_if(!result.value, "'&' goes before a symbol");
    } else {
        result = primary();
    }
    --depth_;
    return result;
}

Expression Arguments::primary() {
    if (const bool is_bracket = accept("["); is_bracket || accept("(")) {
        const Expression inner = list();
        expect(is_bracket ? "]" : ")");
        return is_bracket ? dereference(inner) : inner;
    }
    if (const std::string_view next = scanner_.rest();
        next.size() >= 3 && next[0] == '\'' && next[2] == '\'') {
        return constant(static_cast<unsigned char>(scanner_.skip(3)[1]));
    }
    return is_digit(scanner_.peek()) ? constant(static_cast<Value>(parse_unsigned(take_word()))) : name();
}

Expression Arguments::dereference(const Expression& pointer) const {
    return word_at([&inspector = inspector_, a = pointer.value] { return to_address(inspector, a()); });
}

Expression Arguments::word_at(std::function<Address()> address) const {
    return {[&inspector = inspector_, address] { return inspector.value_of(inspector.load(address())); },
            std::move(address)};
}

Expression Arguments::name() {
    const std::string_view word = take_word();
    if (word.empty()) {
        fail_expecting("a number or a name");
    }
    if (const std::optional<Address> symbol = find_symbol(word)) {
        const auto address = [&inspector = inspector_, at = *symbol] { return inspector.locate(at); };
        return names_are_addresses_ ? Expression{address} : word_at(address);
    }
    if (const Register* found = find_register(word)) {
        return {found->get, {}, found};
    }
    throw Error(fmt::format("there is no symbol or register '{}'{}", word,
                            suggestion(word, known_names(inspector_))));
}

std::string_view Arguments::take_word() {
    const std::string_view field = next_field(scanner_);
    const std::size_t sigil = field.starts_with('@') || field.starts_with('%') ? 1 : 0;
    std::size_t length = sigil + Scanner(field.substr(sigil)).word().size();
    // A SIC-1 label may contain punctuation, so the longest prefix that is a symbol is taken.
    for (std::size_t end = field.size(); sigil != 0 && end > length; --end) {
        length = inspector_.symbols().find(field.substr(0, end)) ? end : length;
    }
    return at_end() ? std::string_view() : scanner_.skip(length);
}

std::optional<Address> Arguments::find_symbol(std::string_view name) const {
    if (name.empty() || is_digit(name[0])) {
        return std::nullopt;
    }
    const SymbolTable& symbols = inspector_.symbols();
    if (const std::optional<Address> exact = symbols.find(name)) {
        return exact;
    }
    if (find_register(name) != nullptr) {
        return std::nullopt;
    }
    const auto loose = std::ranges::find_if(symbols.all(), [&](const Symbol& symbol) {
        return lower_case(symbol.name.substr(symbol.name.starts_with('@') ? 1 : 0)) == lower_case(name);
    });
    return loose == symbols.all().end() ? std::nullopt : std::optional(loose->address);
}

const Register* Arguments::find_register(std::string_view name) const {
    name.remove_prefix(name.starts_with('$') || name.starts_with('%') ? 1 : 0);
    const std::vector<Register>& all = inspector_.registers();
    const auto found =
        std::ranges::find_if(all, [&](const Register& r) { return lower_case(r.name) == lower_case(name); });
    return found == all.end() ? nullptr : &*found;
}

std::optional<CodeLocation> place_of_line(const Inspector& inspector, std::string_view file,
                                          std::uint64_t line) {
    const Location* current = inspector.source();
    const std::string wanted(!file.empty()        ? file
                             : current != nullptr ? current->source->name()
                                                  : inspector.program().name);
    const std::string ending = '/' + wanted;
    const SourceLine* best = nullptr;
    for (const SourceLine& candidate : inspector.program().lines) {
        const Location& at = candidate.location;
        if (at.source && at.line >= line && (best == nullptr || at.line < best->location.line) &&
            (at.source->name() == wanted || at.source->name().ends_with(ending))) {
            best = &candidate;
        }
    }
    return best == nullptr ? std::nullopt : std::optional<CodeLocation>({best->address, true});
}

std::vector<std::string> known_names(const Inspector& inspector) {
    std::vector<std::string> names = names_of(inspector.symbols().all());
    std::ranges::copy(names_of(inspector.registers()), std::back_inserter(names));
    return names;
}

} // namespace minuend::debug
