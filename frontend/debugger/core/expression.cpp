#include "frontend/debugger/core/expression.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace minuend::debug {

namespace {

constexpr std::string_view blanks = " \t";

struct Operator {
    std::string_view sign;
    int precedence;
    Value (*apply)(Value, Value); ///< null for those that may leave their right side alone
};

Value wrapping(Word word) {
    return static_cast<Value>(word);
}

Value divisor(Value value) {
    if (value == 0) {
        throw Error("division by zero");
    }
    return value;
}

// A sign stands before those that it starts with.
constexpr Operator operators[] = {
    {"||", 1, nullptr},
    {"&&", 2, nullptr},
    {"==", 3, [](Value a, Value b) -> Value { return a == b; }},
    {"!=", 3, [](Value a, Value b) -> Value { return a != b; }},
    {"<<", 8, [](Value a, Value b) { return wrapping(static_cast<Word>(a) << (b & 63)); }},
    {">>", 8, [](Value a, Value b) { return a >> (b & 63); }},
    {"<=", 4, [](Value a, Value b) -> Value { return a <= b; }},
    {">=", 4, [](Value a, Value b) -> Value { return a >= b; }},
    {"<", 4, [](Value a, Value b) -> Value { return a < b; }},
    {">", 4, [](Value a, Value b) -> Value { return a > b; }},
    {"|", 5, [](Value a, Value b) { return a | b; }},
    {"^", 6, [](Value a, Value b) { return a ^ b; }},
    {"&", 7, [](Value a, Value b) { return a & b; }},
    {"+", 9, [](Value a, Value b) { return wrapping(static_cast<Word>(a) + static_cast<Word>(b)); }},
    {"-", 9, [](Value a, Value b) { return wrapping(static_cast<Word>(a) - static_cast<Word>(b)); }},
    {"*", 10, [](Value a, Value b) { return wrapping(static_cast<Word>(a) * static_cast<Word>(b)); }},
    {"/", 10, [](Value a, Value b) { return b == -1 ? wrapping(-static_cast<Word>(a)) : a / divisor(b); }},
    {"%", 10, [](Value a, Value b) { return b == -1 ? 0 : a % divisor(b); }},
};

Expression combine(const Operator& op, Expression left, Expression right) {
    if (op.apply != nullptr) {
        return {[&op, a = std::move(left.value), b = std::move(right.value)] { return op.apply(a(), b()); }};
    }
    return {[either = op.sign == "||", a = std::move(left.value), b = std::move(right.value)]() -> Value {
        return either ? a() != 0 || b() != 0 : a() != 0 && b() != 0;
    }};
}

Expression constant(Value value) {
    return {[value] { return value; }};
}

bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

bool is_name_character(char character) {
    const auto byte = static_cast<unsigned char>(character);
    return std::isalnum(byte) != 0 || character == '_' || character == '.' || character == '$';
}

bool same_but_for_case(std::string_view a, std::string_view b) {
    return std::ranges::equal(
        a, b, [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); });
}

/// On a machine of narrow words, a negative number stands for an address near the top.
Address to_address(const Inspector& inspector, Value value) {
    const unsigned bits = inspector.machine().bus().shape().address_bits;
    const auto address = static_cast<Address>(value);
    return sign_extend(address, bits) == value ? address & low_bits(bits) : address;
}

} // namespace

Arguments::Arguments(const Inspector& inspector, std::string_view text) : inspector_(inspector), rest_(text) {
    if (text.size() > max_length) {
        throw Error(fmt::format("a command may have at most {} characters", max_length));
    }
}

bool Arguments::at_end() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(blanks), rest_.size()));
    return rest_.empty();
}

void Arguments::expect_end() {
    if (sees("=")) {
        throw Error("unexpected '='; '==' compares");
    }
    if (!at_end()) {
        fail_expecting("the end of the command");
    }
}

bool Arguments::sees(std::string_view token) {
    if (at_end() || !rest_.starts_with(token)) {
        return false;
    }
    return !is_name_character(token.back()) || rest_ == token || !is_name_character(rest_[token.size()]);
}

bool Arguments::accept(std::string_view token) {
    const bool found = sees(token);
    rest_.remove_prefix(found ? token.size() : 0);
    return found;
}

std::string_view Arguments::rest() {
    at_end();
    const std::string_view text = std::exchange(rest_, {});
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

void Arguments::fail_expecting(std::string_view wanted) {
    if (at_end()) {
        throw Error(fmt::format("expected {}, but the command ends", wanted));
    }
    const std::string_view word = take_word();
    throw Error(fmt::format("expected {}, but found {}", wanted,
                            word.empty() ? describe_character(rest_) : fmt::format("'{}'", word)));
}

Expression Arguments::value() {
    at_end();
    const std::string_view start = rest_;
    Expression expression = list();
    const std::string_view text = start.substr(0, start.size() - rest_.size());
    expression.text = text.substr(0, text.find_last_not_of(blanks) + 1);
    return expression;
}

Address Arguments::address() {
    names_are_addresses_ = true;
    const Address address = to_address(inspector_, list().value());
    names_are_addresses_ = false;
    inspector_.load(address);
    if ((address & low_bits(inspector_.machine().bus().shape().address_shift)) != 0) {
        throw Error(fmt::format("{:#x} is not the address of a whole word", address));
    }
    return address;
}

CodeLocation Arguments::place() {
    if (const std::optional<CodeLocation> line = source_line()) {
        return *line;
    }
    Arguments ahead = *this;
    const std::optional<Address> label = find_symbol(ahead.take_word());
    if (label && (ahead.at_end() || ahead.sees("if"))) {
        rest_ = ahead.rest_;
        return {*label, true};
    }
    return {address()};
}

std::optional<CodeLocation> Arguments::source_line() {
    at_end();
    const std::string_view word = rest_.substr(0, rest_.find_first_of(blanks));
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
    rest_.remove_prefix(word.size());
    return place;
}

std::uint64_t Arguments::count(std::uint64_t fallback, std::uint64_t most) {
    if (at_end() || sees("if")) {
        return fallback;
    }
    const Value number = value().value();
    if (number < 1 || static_cast<std::uint64_t>(number) > most) {
        throw Error(most == unlimited ? fmt::format("a count is at least 1, not {}", number)
                                      : fmt::format("the count goes from 1 to {}", with_commas(most)));
    }
    return number;
}

const Register* Arguments::lone_register() {
    Arguments ahead = *this;
    const std::string_view word = ahead.take_word();
    const Register* found = find_symbol(word) ? nullptr : find_register(word);
    if (found == nullptr || !(ahead.at_end() || ahead.sees("if"))) {
        return nullptr;
    }
    rest_ = ahead.rest_;
    return found;
}

std::string_view Arguments::type_prefix() {
    Arguments ahead = *this;
    const std::string_view word = ahead.take_word();
    if (word.empty() || !ahead.accept(":")) {
        return {};
    }
    rest_ = ahead.rest_;
    return word;
}

/// On a grid, `3, 1` and `3|1` are the address of a cell.
Expression Arguments::list() {
    Expression first = binary(1);
    if (inspector_.axes() == 0 || !(sees(",") || sees("|"))) {
        return first;
    }
    std::vector<std::function<Value()>> parts{first.value};
    while (accept(",") || accept("|")) {
        parts.push_back(binary(1).value);
    }
    if (parts.size() != inspector_.axes()) {
        throw Error(fmt::format("a cell has {} coordinates, not {}", inspector_.axes(), parts.size()));
    }
    return {[&inspector = inspector_, parts] {
        std::vector<Value> coordinates(parts.size());
        std::ranges::transform(parts, coordinates.begin(), [](const auto& part) { return part(); });
        return static_cast<Value>(inspector.address_of(coordinates));
    }};
}

Expression Arguments::binary(int lowest_precedence) {
    Expression left = unary();
    for (;;) {
        const Operator* op = std::ranges::find_if(operators, [&](const Operator& o) { return sees(o.sign); });
        if (op == std::end(operators) || op->precedence < lowest_precedence ||
            (op->sign == "|" && inspector_.axes() != 0)) {
            return left;
        }
        accept(op->sign);
        left = combine(*op, std::move(left), binary(op->precedence + 1));
    }
}

Expression Arguments::unary() {
    if (++depth_ > max_depth) {
        throw Error(fmt::format("an expression may be nested at most {} deep", max_depth));
    }
    Expression result;
    if (accept("-")) {
        result = {[a = unary().value] { return wrapping(-static_cast<Word>(a())); }};
    } else if (accept("!")) {
        result = {[a = unary().value]() -> Value { return a() == 0; }};
    } else if (accept("~")) {
        result = {[a = unary().value] { return ~a(); }};
    } else if (accept("&")) {
        const bool outer = std::exchange(names_are_addresses_, false);
        const std::function<Address()> address = unary().address;
        names_are_addresses_ = outer;
        if (!address) {
            throw Error("'&' goes before a symbol");
        }
        result = {[address] { return wrapping(address()); }};
    } else {
        result = primary();
    }
    --depth_;
    return result;
}

Expression Arguments::primary() {
    if (accept("(")) {
        return enclosed(")");
    }
    if (accept("[")) {
        return word_at(
            [&inspector = inspector_, a = enclosed("]").value] { return to_address(inspector, a()); });
    }
    if (rest_.size() >= 3 && rest_[0] == '\'' && rest_[2] == '\'') {
        const Value character = static_cast<unsigned char>(rest_[1]);
        rest_.remove_prefix(3);
        return constant(character);
    }
    if (!rest_.empty() && is_digit(rest_[0])) {
        return constant(wrapping(parse_unsigned(take_word())));
    }
    return name();
}

Expression Arguments::enclosed(std::string_view closer) {
    Expression inner = list();
    if (!accept(closer)) {
        fail_expecting(fmt::format("'{}'", closer));
    }
    return inner;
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
        return names_are_addresses_ ? Expression{[address] { return wrapping(address()); }}
                                    : word_at(address);
    }
    if (const Register* found = find_register(word)) {
        return {found->get, {}, found};
    }
    throw Error(fmt::format("there is no symbol or register '{}'{}", word,
                            suggestion(word, known_names(inspector_))));
}

std::string_view Arguments::take_word() {
    const std::size_t sigil = !at_end() && (rest_[0] == '@' || rest_[0] == '%') ? 1 : 0;
    std::size_t length =
        std::find_if_not(rest_.begin() + sigil, rest_.end(), is_name_character) - rest_.begin();
    // A SIC-1 label may hold almost any sign, so the longest one that fits is taken.
    for (std::size_t end = std::min(rest_.find_first_of(blanks), rest_.size()); sigil != 0 && end > length;
         --end) {
        length = inspector_.symbols().find(rest_.substr(0, end)) ? end : length;
    }
    const std::string_view word = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return word;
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
        return same_but_for_case(std::string_view(symbol.name).substr(symbol.name.starts_with('@') ? 1 : 0),
                                 name);
    });
    return loose == symbols.all().end() ? std::nullopt : std::optional(loose->address);
}

const Register* Arguments::find_register(std::string_view name) const {
    name.remove_prefix(name.starts_with('$') || name.starts_with('%') ? 1 : 0);
    const std::vector<Register>& all = inspector_.registers();
    const auto found =
        std::ranges::find_if(all, [&](const Register& r) { return same_but_for_case(r.name, name); });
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
    std::vector<std::string> names;
    for (const Symbol& symbol : inspector.symbols().all()) {
        names.push_back(symbol.name);
    }
    for (const Register& known : inspector.registers()) {
        names.push_back(known.name);
    }
    return names;
}

} // namespace minuend::debug
