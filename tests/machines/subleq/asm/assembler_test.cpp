#include "machines/subleq/asm/packed_records.hpp"
#include "tests/machines/esi/sources.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>
#include <random>

using Catch::Contains;
using Catch::StartsWith;

namespace minuend::test {

namespace {

/// What a source gives when it is assembled at address 0.
Bytes bare_image(const std::string& text) {
    return linked({source(".noboot\n" + text)}).image;
}

Words bare_words(const std::string& text) {
    return words_of(bare_image(text));
}

std::string bare_text(const std::string& text) {
    const Bytes image = bare_image(text);
    return {image.begin(), image.end()};
}

std::string doubts_about(const std::string& text) {
    return subleq_asm::lint_source(SourceText::from_bytes("a.s", text));
}

} // namespace

TEST_CASE("expressions have llvm-mc's values") {
    const auto [text, value] = GENERATE(table<std::string, std::int64_t>({
        {"1 + 2 * 3", 7},   {"1 + 2 | 1", 4},
        {"2 | 1 << 2", 6},  {"7 - 2 - 1", 4},
        {"-7 / 2", -3},     {"-7 % 2", -1},
        {"-1 >> 60", 15},   {"1 < 2", -1},
        {"1 <> 1", 0},      {"2 && 3", 1},
        {"0 || 1 == 1", 1}, {"!5 + !0", 1},
        {"~5", -6},         {"6 ! -2", 7},
        {"[1 + 2] * 3", 9}, {"010 + 0b11", 11},
        {"0XfFUL", 255},    {"'a' - '\\n'", 87},
        {"';' + '#'", 94},  {"0xffffffff", -1},
        {"5 ^ 1 & 3", 0},   {"(1 << 63) / -1 >> 63", 1},
    }));
    CAPTURE(text);
    CHECK(bare_words(".word " + text) == Words{value});
}

TEST_CASE("labels, the dot and symbols") {
    CHECK(bare_words(".word 0, 0, .+4, .") == Words{0, 0, 12, 12});
    CHECK(bare_words("a: b: .word c, c|I, -c, c - a\nc:") == Words{16, 17, -16, 16});
    CHECK(bare_words("1: .word 1f, 1b\n1: .word 1b, 1f\n0: 1: .word 0b") == Words{8, 0, 8, 16, 16});
    CHECK(bare_words(".word x\n.set x, 1\n.word x\nx = x + 1\n.word x") == Words{2, 1, 2});
    CHECK(bare_words(".equ n, e - s\ns: .word 1, 2\ne: .rept n / 4\n.word 7\n.endr") == Words{1, 2, 7, 7});
    CHECK(bare_words(".word Z, SP|I, R3, R21, R31, ZERO, ONE, T15, CLOCK_NS") ==
          Words{12, 17, 28, 100, 140, 144, 156, 220, 264});
    SECTION("a program's own definition hides a predefined one, even a later definition") {
        CHECK(bare_words(".word Z\nZ: .word Z") == Words{4, 4});
    }
    SECTION("a symbol that is built on itself many times takes no time") {
        CHECK(bare_words("x = end\n.rept 100\nx = x | x\n.endr\n.word x\nend:") == Words{4});
    }
}

TEST_CASE("comments, and the two meanings of a semicolon") {
    CHECK(bare_words(".word 1 # a\n.word 2 // b\n.word /* c\n d */ 3 ; Z = -m[p]\n; .word 9") ==
          Words{1, 2, 3});
    CHECK(bare_words(".rept 2; .word 4; .endr; a: .word a") == Words{4, 4, 8});
    CHECK(bare_text(".ascii \"#;/*\\\"//\"") == "#;/*\"//");
}

TEST_CASE("a semicolon that separates, but looks like a comment's, gets a warning") {
    CHECK_THAT(doubts_about(".word 1, 2, 3 ; subleq 1, 2, 3"),
               StartsWith("a.s:1:15: warning: what follows this ';' is assembled"));
    CHECK_THAT(doubts_about("\n.word 1, 2, 3; subleq 1, 2, 3\n.word 1\t; .word 2"),
               StartsWith("a.s:2:14: warning: what follows this ';' (and 1 more)"));
    CHECK(doubts_about(".rept 2 ; subleq Z, Z ; .endr\nsubleq Z, Z; subleq Z, Z\n.word 1 ; one\n"
                       ".ascii \"a ; .word 1\"\n; subleq Z, Z\n.end\n/*")
              .empty());

    const Scratch scratch;
    scratch.write("part.s", ".word 1, 2, 3 ; subleq 1, 2, 3");
    scratch.write("a.s", ".word 0\n.include \"part.s\"");
    const Outcome outcome =
        run_minuend({"asm", "a.s", "-m", "subleq16", "-o", "a.dec"}, {.folder = scratch.folder()});
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err, StartsWith("part.s:1:15: warning: "));
    CHECK(scratch.read("a.dec") == "0\n1\n2\n3\n1\n2\n3\n");
}

TEST_CASE("the C preprocessor's lines are refused in a .S file, and get a warning in any other") {
    const auto [lines, word] = GENERATE(table<std::string, std::string>({
        {"#if 0\n.word 1\n#endif", "#if"},
        {"# ifdef FAST\n.word 1\n# else\n# endif /* FAST */", "#ifdef"},
        {"#include <esi.h>", "#include"},
        {"#define step 4", "#define"},
        {"#  define STEP 4", "#define"},
    }));
    const std::string text = ".word 0\n" + lines;
    CHECK_THAT(refusal_of({source(text, "a.S")}),
               StartsWith("a.S:2:1: error: '" + word + "'") && Contains("minuend cc"));
    CHECK(refusal_of({source(text, "a.s")}).empty());
    CHECK_THAT(doubts_about(text), StartsWith("a.s:2:1: warning: '" + word + "' is only a comment"));
}

TEST_CASE("comments that start with the preprocessor's words are comments") {
    const std::string text =
        "# if it is zero\n#if not, go on\n# else stop\n# define a table\n# include the end\n"
        ".word 1 #endif\n/*\n#define X\n*/\n# 1 \"a.S\"\n";
    CHECK(refusal_of({source(text, "a.S")}).empty());
    CHECK(doubts_about(text).empty());
}

TEST_CASE("packed records give back any numbers") {
    using Record = std::array<std::uint64_t, 5>;
    using Records = subleq_asm::PackedRecords<Record>;
    std::mt19937_64 random(1);
    std::vector<Record> written{{0, 0, 0}, {~Word{0}, Word{1} << 63, 0}};
    while (written.size() < 1000) {
        written.push_back({random() >> random() % 64, written.back()[1] - random() % 3, random() % 2});
    }
    Records records;
    for (const Record& record : written) {
        records.push_back(record);
    }
    std::vector<Record> read;
    records.for_each([&](const Record& record) { read.push_back(record); });
    CHECK((read == written));
}

TEST_CASE("data directives") {
    using namespace std::string_literals;
    CHECK(bare_text(".ascii \"a\\101\\x42\", \"\\n\"\n.asciz \"c\"\n.string32 \"d\"") ==
          "aAB\nc\0d\0\0\0\0\0\0\0"s);
    CHECK(bare_image(".byte 1, -1\n.short 0x203\n.fill 2, 2, 4\n.space 1, 5\n.p2align 2, 6\n.org 13, 7") ==
          Bytes{1, 255, 3, 2, 4, 0, 4, 0, 5, 6, 6, 6, 7});
    CHECK(bare_words(".quad -2\n.fill 1, 8, -1") == Words{-2, -1, -1, 0});
    CHECK(bare_words("subleq =5, =5\nsubleq ',', =-end, 3\nend:") == Words{24, 24, 12, 44, 28, 3, 5, -24});
}

TEST_CASE("macros, repeats and conditionals") {
    const auto [text, words] = GENERATE(table<std::string, Words>({
        {".macro m a b c=9\n.word \\a,\\b,\\c\n.endm\nm 1 2\nm 1 + 2, (3 ) 4\nm b=5, a=6",
         {1, 2, 9, 3, 3, 4, 6, 5, 9}},
        {".macro m a, r:vararg\n.word \\a\n.ifnb \\r\nm \\r\n.endif\n.endm\nm 1, 2, 3", {1, 2, 3}},
        {".macro m s\n.word \\s\n.endm\nm \"1, 2\"\nm =7", {1, 2, 12, 7}},
        {".macro m\nl\\@: .word l\\@ + \\@\n.endm\nm\nm", {0, 5}},
        {".macro m n\n.if \\n == 0\n.exitm\n.endif\n.word \\n\nm \\n-1\n.endm\nm 2", {2, 1}},
        {".macro a v\n.macro b w\n.word \\v\\()0, \\w\n.purgem b\n.endm\n.endm\na 1\nb 2\na 3\nb 4",
         {10, 2, 30, 4}},
        {".irp x, 1, 2\n.irpc y, 34\n.word \\x * \\y\n.endr\n.endr", {3, 4, 6, 8}},
        {".if 0\n.if bad\n.endif\n.elseif 1\n.word 2\n.elseif 1\n.word 3\n.else\n.word 4\n.endif", {2}},
        {".ifdef q\n.word 1\n.endif\nq: .ifdef q\n.word 2\n.endif\n.ifc a , a\n.word 3\n.endif", {2, 3}},
        {".macro subleq a\n.word -\\a\n.endm\nsubleq 1\n.end\nnot read", {-1}},
    }));
    CAPTURE(text);
    CHECK(bare_words(text) == words);
}

TEST_CASE("files are included from beside their includer, then from the include folders") {
    const Scratch scratch;
    scratch.write("sub/one.s", ".word 1\n.include \"two.s\"\n.incbin \"data\", 1, 4");
    scratch.write("sub/two.s", ".word 2");
    scratch.write("sub/data", "xabcdx");
    scratch.write("far/two.s", ".word 3");
    const AssemblyRequest request{
        .paths = {scratch.write("main.s", ".noboot\n.include \"sub/one.s\"\n.include \"two.s\"")},
        .include_folders = {scratch.path("far")}};
    CHECK(words_of(subleq_asm::assemble({}, request, esi_target()).image) == Words{1, 2, 0x64636261, 3});
}

TEST_CASE("a source gives the same image however it was saved") {
    const std::string plain = "a: .word a, 'x' # caf\xe9\n.word 2";
    std::string wide = "\xff\xfe";
    for (const char letter : plain) {
        wide += {letter, '\0'};
    }
    const Bytes wanted = linked({source("a: .word a, 'x'\n.word 2\n")}).image;
    for (const std::string& text : {plain, wide,
                                    std::string("\xef\xbb\xbf"
                                                "a: .word a, 'x' \r\n\r.word 2\t\r\n")}) {
        CHECK(linked({source(text)}).image == wanted);
    }
}

TEST_CASE("errors name the place and the cause") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"count: .word 0\n.word 1, cuont",
         "a.s:2:10: error: undefined symbol 'cuont'; did you mean 'count'?"},
        {".word 1f", "a.s:1:7: error: no label '1:' comes after '1f'"},
        {".word 2b", "a.s:1:7: error: no label '2:' comes before '2b'"},
        {"a:\na:", "a.s:2:1: error: 'a' is already defined, at a.s:1"},
        {".wrod 1", "a.s:1:1: error: unknown directive '.wrod'; did you mean '.word'?"},
        {".word 1 2", "a.s:1:9: error: expected ',' or the end of the statement, found '2'"},
        {".word 09", "a.s:1:7: error: '09' is not a number (a leading zero means octal)"},
        {".word 1 << 32", "a.s:1:7: error: 4294967296 does not fit in 32 bits"},
        {".byte a\na:", "a.s:1:1: error: 4097 does not fit in 8 bits"},
        {".word 1 / (b - a)\na: b:", "a.s:1:1: error: division by zero"},
        {"a = b\nb = a\n.word a", "a.s:3:1: error: this value is defined in terms of itself"},
        {".space n\nn = 4", "a.s:1:8: error: 'n' must be a number that is known here"},
        {".ascii \"a", "a.s:1:8: error: this string has no closing quote"},
        {".ascii \"\\q\"", "a.s:1:9: error: unknown escape sequence"},
        {".ascii \xe2\x80\x9cx\xe2\x80\x9d",
         "a.s:1:8: error: expected a string in double quotes, found curly quote"},
        {".word 1 /* a", "a.s:1:9: error: this comment is never closed"},
        {".if 1", "a.s:1:1: error: this .if has no .endif"},
        {".macro m", "a.s:1:1: error: this .macro has no .endm"},
        {".macro m a:req\n.endm\nm", "a.s:3:1: error: macro 'm' needs a value for 'a'"},
        {".macro m a\n.endm\nm 1, 2", "a.s:3:6: error: too many arguments"},
        {".byte 1\nsubleq Z, Z", "a.s:2:1: error: this instruction does not start on a word"},
        {".bss\n.word 1", "a.s:2:1: error: section .bss can hold nothing but zeros"},
        {".word 1\n.org 0", "a.s:2:6: error: cannot go back from offset 4 to 0"},
        {".include \"none.s\"", "a.s:1:10: error: cannot find 'none.s'"},
        {"# nothing", "'a.s' holds no code or data"},
        {std::string(12, '\0'), "'a.s' is neither text nor an ELF file"},
        {".error \"no\"", "a.s:1:1: error: no"},
    }));
    CHECK_THAT(refusal_of({source(text)}), StartsWith(message));
}

TEST_CASE("all of a file's errors are reported, and one in a macro names its use") {
    const std::string message = refusal_of({source(".macro m a\n.word \\a +\n.endm\n.oops\n  m 1")});
    CHECK_THAT(message, Contains("a.s:4:1: error: unknown directive") &&
                            Contains("a.s:2:1: error: expected a value (in '.word 1 +')") &&
                            Contains("a.s:5:3: note: in macro 'm', used here"));
}

TEST_CASE("sources that exceed a limit are refused") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {".macro m\nm\nm\n.endm\nm", "nest more than 200 deep"},
        {".macro m a\nm \\a\\a\\a\\a\n.endm\nm \"'\"", "to more than"},
        {".rept 1 << 40\n.endr", "expand to more than 10,000,000 statements"},
        {".rept 9999\n.rept 9999999\n.endr\n.endr", "expand to more than 10,000,000 statements"},
        {".space 1 << 30", "larger than 512 MiB"},
        {".fill 1 << 62, 8", "does not fit in the machine's memory"},
        {".word " + std::string(5000, '('), "nests more than 1000 deep"},
    }));
    CHECK_THAT(refusal_of({source(text)}), Contains(message));

    const Scratch scratch;
    CHECK_THROWS_WITH(
        subleq_asm::assemble({}, {.paths = {scratch.write("a.s", ".include \"a.s\"")}}, esi_target()),
        Contains("nest more than 200 deep"));
}

TEST_CASE("other machines get their own word, address unit and operands") {
    const std::string text = "subleq a, -1\na: .ascii \"hi\"\n.word .\n.space 1";
    CHECK(words_of(linked({source(text)}, target_of("subleq16")).image, 0, 2) ==
          Words{3, -1, 3, 'h', 'i', 5, 0});
    CHECK(linked({source("subleq 1, 2, 3\nsubleq 5, 6, 7, 8")}, target_of("rsubleq4")).image ==
          Bytes{1, 2, 3, 4, 5, 6, 7, 8});
    CHECK_THAT(refusal_of({source(".word R3")}, target_of("subleq16")), Contains("undefined symbol 'R3'"));
    CHECK_THAT(refusal_of({source(".space 70000")}, target_of("subleq16")), Contains("does not fit"));
}

TEST_CASE("source lines and the listing credit a macro's words to its use") {
    const std::string text = ".macro two\n.word 1\n.word 2\n.endm\nmain: subleq Z, Z\n\n  two # why\n";
    const Program program = subleq_asm::assemble({source(text)}, {.listing = true}, esi_target());
    REQUIRE(program.lines.size() == 2);
    CHECK(program.lines[1].address == 0x100c);
    CHECK(program.lines[1].location.line == 7);
    CHECK_THAT(program.listing,
               Contains("00001000  0000000c 0000000c 0000100c      5  main: subleq Z, Z\n") &&
                   Contains("0000100c  00000001 00000002               7    two # why\n"));
}

TEST_CASE("the disassembler names what it can") {
    const Program program = linked({source("main: subleq n, R3|I\n1: subleq Z, Z, 1b\nn: .word -5")});
    CHECK_THAT(subleq_asm::disassemble(program, esi_target()),
               Contains("main:\n        subleq  n, R3|I ") &&
                   Contains(".L100c:\n        subleq  Z, Z, .L100c ") && Contains("n:\n        .word   -5 "));
}

TEST_CASE("any image's disassembly assembles to the same image") {
    const std::string machine = GENERATE("esi", "subleq16", "subleq", "rsubleq4");
    const esi::Target target = target_of(machine);
    std::mt19937 random(7);
    for (int trial = 0; trial < 100; ++trial) {
        Program program;
        const std::size_t count = random() % 60;
        program.image.resize(count * target.word_bytes);
        for (std::size_t index = 0; index < count; ++index) {
            const Word choices[] = {0, random(), random() % 300, (index + 1) * target.cpu.stride(),
                                    random() % count * target.cpu.stride()};
            store_word(&program.image[index * target.word_bytes], target.word_bytes, choices[random() % 5]);
        }
        std::vector<Symbol> symbols;
        for (const char* name : {"a", "a", "I", "Z", "not a name", ".L4", "subleq", "1st", ".", ".word"}) {
            symbols.push_back({name, random() % 64});
        }
        program.symbols = SymbolTable(symbols);
        const std::string text = subleq_asm::disassemble(program, target);
        CAPTURE(machine, text);
        REQUIRE(linked({source(text)}, target).image == program.image);
    }
}

} // namespace minuend::test
