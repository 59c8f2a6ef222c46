#include "core/error.hpp"
#include "machines/sic1/asm/assembler.hpp"

#include <catch2/catch.hpp>
#include <random>

namespace minuend::sic1 {
namespace {

using Catch::Contains;

Program assembled(std::string_view text, bool listing = false) {
    return assemble({SourceText::from_bytes("a.sic", text)}, listing);
}

std::string errors_in(std::string_view text) {
    try {
        assembled(text);
    } catch (const SourceError& error) {
        return error.what();
    }
    return "no error";
}

TEST_CASE("each form of operand assembles") {
    const auto [text, bytes] = GENERATE(table<std::string, Bytes>({
        {"", {}},
        {"subleq @OUT @IN\nsubleq 007 ,-0, @HALT, ; end", {254, 253, 3, 7, 0, 255}},
        {"@a:@b: subleq @c:@a+2, @d: @c @e:\n.data @b @d @e @f\n@f:", {2, 0, 3, 0, 1, 2, 7}},
        {R"(.data -128, ';', -'A', '\'', "a\n\0", -"\"", "")", {128, 59, 191, 39, 97, 10, 0, 0, 222, 0, 0}},
        {"@top: .data -@top-1, -@end+5, -@end\n@end:", {255, 2, 253}},
        {"@größe.1:\u00A0.data\u2003@größe.1+1, @constructor @constructor:", {1, 2}},
        {"\xEF\xBB\xBF.data 1 ; caf\xE9\r\n.data 2\r.data 3", {1, 2, 3}},
    }));
    CAPTURE(text);
    CHECK(assembled(text).image == bytes);
}

TEST_CASE("an assembly error names its place and cause") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"subleq 1, 256", "1:11: error: address 256 is outside"},
        {".data 200", "1:7: error: value 200 is outside -128 to 127; for that byte, write -56"},
        {".data 99999999999999999999999", "1:7: error: value 9999"},
        {".data @HALT+1", "1:7: error: '@HALT+1' is address 256"},
        {".data -@IN+99999999999", "1:7: error: this offset is far too large"},
        {"subleq 1", "1:1: error: subleq takes 2 or 3 operands, not 1"},
        {"subleq 1 2 3 4", "not 4"},
        {".data", "needs at least one value"},
        {"subleq@IN 1", "1:7: error: expected a blank"},
        {".data 0x10", "1:8: error: expected a blank or a comma before 'x10'; numbers are decimal"},
        {".data 1,,2", "1:9: error: expected an operand"},
        {"subleq 'a' 1", "characters and strings go in .data"},
        {".data 'ab'", "exactly one character"},
        {".data \"ab", "1:7: error: missing the closing \""},
        {".data \"a\\tb\"", "1:9: error: unknown escape"},
        {".data \u201Ca\u201D", "curly"},
        {"SUBLEQ 1 2", "write 'subleq'"},
        {"loop: subleq 1 2", "as in '@loop:'"},
        {"!.data 1", "needs a subleq"},
        {"@a: !subleq 1 2", "first on its line"},
        {"@IN: .data 1", "built in"},
        {"@a:\n@a:", "2:1: error: label '@a' is already defined"},
        {"@count: .data @cuont", "did you mean '@count'?"},
        {"subleq 1 2\n.data \"" + std::string(250, 'x') + "\"", "2:1: error: the program takes 254 bytes"},
    }));
    CAPTURE(text);
    CHECK_THAT(errors_in(text), Contains(message));
}

TEST_CASE("all assembly errors come at once, in line order, and none causes another") {
    const std::string errors = errors_in("subleq @nowhere, 300\n@a subleq 1 2\n.data @a, @b:+1, @b\n");
    std::vector<std::string> places;
    for (std::size_t at = 0; (at = errors.find("a.sic:", at)) != std::string::npos; at += 6) {
        places.push_back(errors.substr(at + 6, errors.find(": ", at) - at - 6));
    }
    CHECK(places == std::vector<std::string>{"1:18", "1:8", "2:1", "3:14"});
}

TEST_CASE("a program keeps its symbols, lines, breakpoints and listing") {
    const Program program = assembled("; hi\n!@go: subleq @OUT, @s\n@s: .data \"abc\"", true);
    CHECK(program.symbols.find("@s") == 3);
    CHECK(program.breakpoints == std::vector<Address>{0});
    CHECK(program.lines.at(1).location.line == 3);
    CHECK_THAT(program.listing, Contains("   2     0  254   3   3  !@go: subleq @OUT, @s\n"
                                         "   3     3   97  98  99  @s: .data \"abc\"\n"
                                         "         6    0\n"));
}

TEST_CASE("the disassembler tells code from data") {
    const std::string text = disassemble({.image = {254, 253, 3, 1, 9, 6, 10, 10, 0, 255, 0}});
    CHECK_THAT(text, Contains("@code0:     subleq @OUT, @IN ") && Contains("subleq @code0+1, @data9 ") &&
                         Contains("@data9:     .data -1 "));
    CHECK_THROWS_WITH(disassemble({.image = Bytes(254, 1)}), Contains("holds 253"));
}

TEST_CASE("any image disassembles to source for the same bytes") {
    std::mt19937 random(1);
    for (int round = 0; round < 500; ++round) {
        Program program{.image = Bytes(random() % 254)};
        for (std::uint8_t& byte : program.image) {
            byte = random() % (round % 2 == 0 ? 256 : program.image.size() + 1);
        }
        program.symbols =
            SymbolTable({{"@data7", random() % 20}, {"no label", 4}, {"@IN", 2}, {"@x", random() % 256}});
        const std::string text = disassemble(program);
        CAPTURE(text);
        REQUIRE(assembled(text).image == program.image);
    }
}

} // namespace
} // namespace minuend::sic1
