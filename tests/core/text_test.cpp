#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "core/text/operators.hpp"
#include "core/text/printable.hpp"
#include "core/text/unicode.hpp"

#include <catch2/catch.hpp>
#include <random>

using namespace minuend;
using namespace std::string_literals;
using Catch::Contains;

namespace {

std::string text_of(const std::string& bytes) {
    return std::string(SourceText::from_bytes("t", bytes)->text());
}

} // namespace

TEST_CASE("text reads the same however it was saved") {
    const std::string saved =
        GENERATE("a\xC3\xA9\nb\n"s,
                 "\xEF\xBB\xBF"
                 "a\xC3\xA9\nb\n"s,
                 "a\xE9\nb\n"s, "a\xC3\xA9\r\nb\r\n"s, "a\xC3\xA9\rb\r"s,
                 "\xFF\xFE"
                 "a\0\xE9\0\r\0\n\0b\0\n\0"s,
                 "\xFE\xFF\0a\0\xE9\0\n\0b\0\n"s, "a\0\xE9\0\n\0b\0\n\0"s, "\0a\0\xE9\0\n\0b\0\n"s,
                 "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0b\0\0\0\n\0\0\0"s);
    CHECK(text_of(saved) == "a\xC3\xA9\nb\n");
}

TEST_CASE("decoding handles surrogates, Windows quotes and mixed encodings") {
    CHECK(text_of("\xFF\xFE\x3D\xD8\x00\xDE"s) == "\U0001F600");
    CHECK(text_of("\xFF\xFE\x3D\xD8"
                  "a\0"s) == "\uFFFDa");
    CHECK(text_of("\x93x\x94") == "\u201Cx\u201D");
    CHECK(text_of("\xC3\xA9 \xE9") == "é é");
    CHECK(text_of("\xC0\xAF") == "À¯");
}

TEST_CASE("every character survives UTF-8 and UTF-16, and ill-formed sequences are not characters") {
    for (char32_t code = 1; code <= 0x10FFFF; code += code == 0xD7FF ? 0x801 : code < 0x10000 ? 1 : 61) {
        std::string narrow;
        append_utf8(narrow, code);
        const auto unit = [](char32_t value) {
            return std::string{static_cast<char>(value >> 8), static_cast<char>(value)};
        };
        const std::string wide =
            code < 0x10000 ? unit(code) : unit(0xD7C0 + (code >> 10)) + unit(0xDC00 + (code & 0x3FF));
        const Character from_narrow = first_character(narrow + "\xFF");
        const Character from_wide = first_utf16_character(wide, std::endian::big);
        if (from_narrow.code != code || from_narrow.bytes != narrow.size() || from_wide.code != code ||
            from_wide.bytes != wide.size()) {
            FAIL("U+" << std::hex << static_cast<unsigned>(code));
        }
    }
    for (const char* bad : {"", "\x80", "\xC0\x80", "\xE2\x82", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"}) {
        CHECK(first_character(bad).bytes == 0);
    }
    CHECK(first_utf16_character("\xD8\x3D", std::endian::big).bytes == 0);
    CHECK(text_of("\xFE\xFF\xD8\x3D\xD8\x3D\xDE\x00\xDE\x00\xD8"s) == "\uFFFD\U0001F600\uFFFD\uFFFD");
    CHECK(text_of("\0\0\xFE\xFF\0\x11\0\0\0\0\xD8\0"s) == "\uFFFD\uFFFD");
}

TEST_CASE("text that is shown holds nothing that a terminal would obey") {
    CHECK(printable_line("é\t\x1B[2J\r\n\x7F\xC2\x9B\x9B\xE2\x80\xA8\0."s) == "é\t?[2J???????.");
    CHECK(printable_text("a\x07\nb\n") == "a?\nb\n");
    CHECK(printable_message("a\nb\n  c\x1B\n") == "a\n  b\n  c?\n");
    CHECK(format_diagnostic({SourceText::from_bytes("\x1B\nf.s", "")}, "error", "a\nb") ==
          "??f.s: error: a\n  b");
}

TEST_CASE("any bytes decode to well-formed UTF-8 without carriage returns") {
    std::mt19937 random(1);
    for (int round = 0; round < 2000; ++round) {
        std::string bytes = round % 4 == 0 ? "\xFF\xFE" : "";
        for (unsigned left = random() % 12; left > 0; --left) {
            bytes += static_cast<char>(random());
        }
        const std::string text = text_of(bytes);
        std::string again;
        for (std::string_view rest = text; first_character(rest).bytes != 0;
             rest.remove_prefix(first_character(rest).bytes)) {
            append_utf8(again, first_character(rest).code);
        }
        REQUIRE(again == text);
        REQUIRE(text.find('\r') == std::string::npos);
    }
}

TEST_CASE("a line end or a wide character may be split between two pieces of a stream") {
    std::string text = "a\r";
    bool after_return = false;
    normalise_line_ends(text, 0, after_return);
    text += "\nb\r\r\n";
    normalise_line_ends(text, 2, after_return);
    CHECK(text == "a\nb\n\n");
    CHECK(append_decoded(text, "c\0\x3D\xD8\0"s, 2, std::endian::little) == 2);
    CHECK(append_decoded(text, "\x3D\xD8\0\xDE"s, 2, std::endian::little) == 4);
    CHECK(text.ends_with("c\xF0\x9F\x98\x80"));
}

TEST_CASE("infix operators group by precedence, and then from the left") {
    constexpr Infix table[] = {
        {"<<", Operator::shift_left, 3}, {"<", Operator::less, 1}, {"-", Operator::subtract, 2}};
    Scanner scanner("a - b - c<<d <\n e, f", true);
    const auto operand = [&] { return std::string(scanner.word()); };
    const auto combine = [](Operator, std::string_view spelling, const std::string& a, const std::string& b) {
        return '(' + a + std::string(spelling) + b + ')';
    };
    CHECK(parse_infix(scanner, table, operand, combine) == "(((a-b)-(c<<d))<e)");
    CHECK(scanner.rest() == ", f");
    CHECK(Scanner(" \nx").peek() == '\n');
}

TEST_CASE("operators wrap on overflow, and refuse a division by zero") {
    CHECK(apply_operator(Operator::add, INT64_MAX, 1) == INT64_MIN);
    CHECK(apply_operator(Operator::divide, INT64_MIN, -1) == INT64_MIN);
    CHECK(apply_operator(Operator::remainder, INT64_MIN, -1) == 0);
    CHECK(apply_operator(Operator::shift_right, -8, 65) == -4);
    CHECK_THROWS_WITH(apply_operator(Operator::remainder, 1, 0), "division by zero");
}

TEST_CASE("lines are numbered from 1, with or without a last newline") {
    for (const char* text : {"one\n\nthree", "one\n\nthree\n"}) {
        const Source source = SourceText::from_bytes("t", text);
        CHECK(source->line_count() == 3);
        CHECK(source->line(1) == "one");
        CHECK(source->line(2).empty());
        CHECK(source->line(3) == "three");
        CHECK(source->line(4).empty());
    }
}

TEST_CASE("a diagnostic's caret stands under its column") {
    const Source source = SourceText::from_bytes("f.s", "first\n\té = x\x1B\n");
    CHECK(format_diagnostic({source, 2, 7}, "error", "no x") == "f.s:2:7: error: no x\n\té = x?\n\t    ^");
    CHECK(format_diagnostic({source}, "error", "empty") == "f.s: error: empty");
    const Source wide = SourceText::from_bytes("f.s", std::string(5000, 'a') + "X" + std::string(5000, 'b'));
    const std::string shown = format_diagnostic({wide, 1, 5001}, "error", "m");
    CHECK(shown.size() < 400);
    CHECK(shown.find('X') - shown.find('\n') == shown.find('^') - shown.rfind('\n'));
}

TEST_CASE("errors are gathered up to a limit") {
    Diagnostics diagnostics;
    diagnostics.throw_if_errors();
    diagnostics.error({}, "one");
    diagnostics.note({}, "detail");
    CHECK_THROWS_WITH(diagnostics.throw_if_errors(), "error: one\nnote: detail");
    for (std::size_t count = 2; count < Diagnostics::max_errors; ++count) {
        diagnostics.error({}, "more");
    }
    CHECK_THROWS_WITH(diagnostics.error({}, "last"), Contains("stopping after 100 errors"));
}

TEST_CASE("suggestions and character names identify a typing error") {
    CHECK(suggestion("peroid", {"at", "period", "counts"}) == "; did you mean 'period'?");
    CHECK(suggestion("WAIT-STATES", {"wait_states"}) == "; did you mean 'wait_states'?");
    CHECK(suggestion("banana", {"at", "period"}).empty());
    CHECK_THAT(describe_character("\u201Chi"), Contains("curly quote"));
    CHECK_THAT(describe_character("\u00A0"), Contains("no-break space"));
    CHECK(describe_character("$x") == "'$'");
}

TEST_CASE("numbers are read in every base, to the ends of their range") {
    CHECK(parse_unsigned("0") == 0);
    CHECK(parse_unsigned("1_000") == 1000);
    CHECK(parse_unsigned("0xFFFF_ffff_FFFF_ffff") == ~std::uint64_t{0});
    CHECK(parse_unsigned("0o17") == 15);
    CHECK(parse_unsigned("0b101") == 5);
    CHECK(parse_signed("-9223372036854775808") == INT64_MIN);
    CHECK(parse_signed("-0x10") == -16);
    CHECK(parse_real("1_000.5") == 1000.5);
    CHECK(parse_real("-2.5e-1") == -0.25);
    CHECK(with_commas(1234567) == "1,234,567");
    CHECK(with_commas(123) == "123");
    CHECK(format_bytes(1610612736) == "1.5 GiB");
    CHECK(format_bytes(1023) == "1023 B");
}

TEST_CASE("ambiguous and malformed numbers are refused with the reason") {
    CHECK_THROWS_WITH(parse_unsigned("010"), Contains("ambiguous"));
    CHECK_THROWS_WITH(parse_real("010"), Contains("ambiguous"));
    CHECK_THROWS_WITH(parse_unsigned("-1"), Contains("negative"));
    CHECK_THROWS_WITH(parse_unsigned("18446744073709551616"), Contains("64 bits"));
    CHECK_THROWS_WITH(parse_signed("9223372036854775808"), Contains("64 bits"));
    CHECK_THROWS_WITH(parse_signed("\u22124"), Contains("minus sign"));
    CHECK_THROWS_WITH(parse_real("1e999"), Contains("out of range"));
    for (const char* text :
         {"", "-", "0x", "_1", "1_", "1__0", "1,000", "0b2", " 1", "--1", "nan", "inf", "."}) {
        CHECK_THROWS_AS(parse_signed(text), Error);
        CHECK_THROWS_AS(parse_real(text), Error);
    }
}
