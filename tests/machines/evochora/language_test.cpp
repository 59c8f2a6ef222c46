#include "core/files.hpp"
#include "machines/evochora/language/assembler.hpp"
#include "tests/machines/evochora/evochora_rig.hpp"
#include "tests/support/paths.hpp"

#include <fmt/core.h>

namespace minuend::evochora {
namespace {

using Catch::Contains;
using Catch::StartsWith;

Image image_of(std::string_view source) {
    return decode_image(assemble_text(source).image, "main.evo");
}

Program assemble_file(const std::string& path, const AssemblyOptions& options = {}) {
    return assemble({SourceText::read(path)}, Torus({120, 50}), options);
}

TEST_CASE("instructions are laid out from the origin, along .DIR") {
    const Image image =
        image_of("SETI %PR1 DATA:-3\n.DIR 0|-1\nback:\nJMPI ahead\n.ORG 7|7\nahead:\nSETV %DR2 back\n");
    const auto code = [](int number) { return Cell::of(Type::code, number); };
    const auto data = [](int number) { return Cell::of(Type::data, number); };
    CHECK(image.code == std::vector<Segment>{{{0, 0}, {1, 0}, {code(1), data(1001), data(-3)}},
                                             {{3, 0}, {0, -1}, {code(20), data(4), data(7)}},
                                             {{7, 7}, {0, -1}, {code(3), data(2), data(-4), data(-7)}}});
}

TEST_CASE("directives and macros assemble to the same image as their expansion") {
    const auto [source, plain] = GENERATE(table<std::string, std::string>({
        {"pusi data:0x1_0 # x\npusi DATA:-0b11\nPUSI DATA:017", "PUSI DATA:16\nPUSI DATA:-3\nPUSI DATA:15"},
        {"PUSI DATA:N\nSEKI N|-N\n.DEFINE n 4", "PUSI DATA:4\nSEKI 4|-4"},
        {".DEFINE N -2\n.DEFINE AT N|-N\n.ORG AT\n.PLACE ENERGY:N AT\nNOP",
         ".ORG -2|2\n.PLACE ENERGY:-2 -2|2\nNOP"},
        {"PUSH %X\n.REG %X 1\n.REG %x 2", "PUSH %DR2"},
        {".MACRO $M N # a comment\nPUSI DATA:N\n@@L:\nJMPI @@L\n.ENDM\n$m 1\n$M 2",
         "PUSI DATA:1\nJMPI 0|0\nPUSI DATA:2\nJMPI 0|0"},
        {".MACRO $TWICE X\nX\nX\n.ENDM\n$TWICE PUSI DATA:1", "PUSI DATA:1\nPUSI DATA:1"},
        {".MACRO $FLIP A B\nSETR A B\n.ENDM\n.DEFINE A %DR1\n.DEFINE B %DR2\n$FLIP B A", "SETR %DR2 %DR1"},
        {".ROUTINE R X\nagain:\nPUSH X\nJMPI AGAIN\n.ENDR\n.INCLUDE MAIN.R AS A WITH %DR0\n.INCLUDE MAIN.R "
         "AS B WITH %DR0\n"
         ".INCLUDE_STRICT MAIN.R AS C WITH %DR0\nJMPI A_AGAIN",
         "PUSH %DR0\nJMPI -2|0\nJMPI -5|0\nPUSH %DR0\nJMPI -2|0\nJMPI -13|0"},
        {"NOP\n.PROC P\nRET\n.ENDP", "NOP\nRET"},
        {"NOP\n.PROC P\nIFS\nRET\n.ENDP", "NOP\nIFS\nRET\nRET"},
        {"NOP\n.PROC P\nRET\nout:\n.ENDP", "NOP\nRET\nRET"},
        {".PROC P\n.EXPORT P\n.ENDP\n.IMPORT P AS Q\nCALL Q", "RET\nJMPI -1|0\n.ENTRY\nCALL -3|0"},
        {"CALL P .WITH %DR3\n.PROC P WITH A\nNOT A\n.ENDP",
         ".CELLS CODE:2 DATA:2000 DATA:3\nCALL 6|0\n.CELLS CODE:2 DATA:3 DATA:2000\n.CELLS CODE:52 "
         "DATA:2000\nRET"},
    }));
    CAPTURE(source);
    CHECK(image_of(source) == image_of(plain));
}

TEST_CASE("a syntax error names its location and cause") {
    const auto [source, place, cause] = GENERATE(table<std::string, std::string, std::string>({
        {"NOP\n  SETX %DR0", "2:3", "did you mean"},
        {"SETR %DR0, %DR1", "1:10", "unexpected ','"},
        {"PUSI DATA:\u22125", "1:11", "unexpected"},
        {"PUSI DATA:09", "1:6", "octal"},
        {"PUSI DATA:2147483648", "1:6", "32 bits"},
        {"PUSI ENERGY:1", "1:6", "must be DATA"},
        {"NOP %DR0", "1:5", "too many operands"},
        {"CALL", "1:1", "too few operands"},
        {"SEKI 1|0|0", "1:6", "2 components"},
        {"PUSH %FPR0", "1:6", "cannot be named"},
        {".PROC P WITH A\n.ENDP\nPUSH A", "3:6", "unknown register"},
        {".REG %X 8", "1:9", "0 to 7"},
        {"L: NOP", "1:4", "line of its own"},
        {"JMPI L\nL:", "1:6", "no instruction follows"},
        {".ORIGIN 0|0", "1:1", "unknown directive"},
        {".ORG 1073741824|0\nNOP", "2:1", "largest world"},
        {".DEFINE A B\n.DEFINE B A\nPUSH A", "3:6", "in terms of itself"},
        {".PROC P\n.ENDP\n.IMPORT P AS Q", "3:9", "not exported"},
        {".PROC P\n.REQUIRE Q\n.ENDP", "2:10", "no .IMPORT"},
        {".EXPORT P", "1:1", "without a .PROC"},
        {".PROC P WITH A B C D E F G H I\n.ENDP", "1:30", "at most 8"},
        {".MACRO M\n.ENDM", "1:8", "starts with $"},
        {"NOP\n.MACRO $M\nNOP", "2:1", "no .ENDM"},
        {".MACRO $M A B\n.ENDM\n$M 1", "3:1", "takes 2 arguments"},
        {".MACRO $A\n$B\n$B\n.ENDM\n.MACRO $B\n$A\n.ENDM\n$A", "8:1", "uses itself"},
        {".ROUTINE R\n.INCLUDE_STRICT MAIN.R AS Y WITH\n.ENDR\n.INCLUDE MAIN.R AS X WITH", "4:1",
         "uses itself"},
        {".ENTRY", "1:1", "no instruction follows"},
    }));
    CAPTURE(source);
    CHECK_THROWS_WITH(assemble_text(source),
                      StartsWith("main.evo:" + place + ": error: ") && Contains(cause));
}

TEST_CASE("an error in a macro names the use and the definition") {
    CHECK_THROWS_WITH(assemble_text(".MACRO $IN R\nPUSH R\n.ENDM\n.MACRO $OUT\n$IN %DR9\n.ENDM\nNOP\n$OUT\n"),
                      StartsWith("main.evo:8:1: error: unknown register '%DR9'") &&
                          Contains("main.evo:5:1: note: in macro $OUT, defined at main.evo:4") &&
                          Contains("main.evo:2:6: note: in macro $IN, defined at main.evo:1"));
}

TEST_CASE("excessive expansion is refused") {
    const auto chain = [](int depth, std::string_view body) {
        std::string source = fmt::format("$M0 {}\n.MACRO $M{} X\n.ENDM\n", "A", depth);
        for (int level = 0; level < depth; ++level) {
            source +=
                fmt::format(".MACRO $M{} X\n{}\n.ENDM\n", level, fmt::format(fmt::runtime(body), level + 1));
        }
        return source;
    };
    CHECK_NOTHROW(assemble_text(chain(99, "$M{0} X")));
    CHECK_THROWS_WITH(assemble_text(chain(100, "$M{0} X")), Contains("more than 100 deep"));
    CHECK_THROWS_WITH(assemble_text(chain(60, "$M{0} X X\n$M{0} X X")),
                      Contains("more than 2,000,000 words"));
    CHECK_THROWS_WITH(assemble_text(chain(60, "$M{0} X X X X X X X X")),
                      Contains("more than 2,000,000 words"));
    CHECK_THROWS_WITH(assemble_text(chain(60, "$M{0} X.X.X.X")), Contains("more than 64 MiB"));
}

TEST_CASE("a label beyond the reach of a payload is refused") {
    const Source source = SourceText::from_bytes("main.evo", "JMPI far\n.ORG 2048|0\nfar:\nNOP");
    CHECK_NOTHROW(assemble({source}, Torus({4000, 2}), {.payload_bits = 13}));
    CHECK_THROWS_WITH(assemble({source}, Torus({4000, 2}), {.payload_bits = 12}), Contains("too far"));
}

TEST_CASE(".FILE reads each file once, from beside the source or from a folder") {
    const test::Scratch scratch;
    scratch.write("my lib/moves.evo", ".FILE \"../shared.evo\"\n.ROUTINE GO\nSEKI STEP\n.ENDR\n");
    scratch.write("shared.evo", ".DEFINE STEP 1|0\n.MACRO $NOTHING\n.ENDM\n");
    const std::string main =
        scratch.write("main.evo", ".FILE \"shared.evo\"\n.FILE \"moves.evo\"\n.INCLUDE MOVES.GO AS GO\n");
    CHECK(assemble_file(main, {.include_folders = {scratch.path("my lib")}}).image ==
          assemble_text("SEKI 1|0").image);
    CHECK_THROWS_WITH(assemble_file(main), Contains("main.evo:2:7: error: there is no file"));
    CHECK_THROWS_WITH(assemble_file(scratch.write("loop.evo", ".FILE \"loop.evo\"")), Contains("in a loop"));
}

TEST_CASE("a program carries a listing, symbols and source lines") {
    const Program program = assemble_text("NOP\n.ORG 2|1\nhere:\nPUSI DATA:7\n");
    CHECK_THAT(program.listing, Contains("HERE:\n      2|1  CODE:58 DATA:7 ") && Contains("# main.evo:4\n"));
    CHECK(program.symbols.find("HERE") == 122);
    REQUIRE(program.lines.size() == 2);
    CHECK(program.lines[1].address == 122);
    CHECK(program.lines[1].location.line == 4);
}

TEST_CASE("disassembly assembles to the same image") {
    for (const std::string name : {"ancestor", "spiral"}) {
        const Image image =
            decode_image(assemble_file("builtin:firmware/evochora/" + name + ".evo").image, name);
        CHECK(image_of(disassemble(image)) == image);
    }
    const Image odd =
        image_of("L:\n.CELLS CODE:1 DATA:9 ENERGY:1\n.ORG 0|0\n.DIR 0|2\nJMPI L\n.CELLS CODE:20\nJMPI 9|9");
    CHECK(image_of(disassemble(odd)) == odd);
    CHECK_THAT(disassemble(image_of("top:\nADDI %DR1 DATA:2\nJMPI top")),
               Contains("L1:\n    ADDI %DR1 DATA:2") && Contains("JMPI L1"));
}

TEST_CASE("an image of version 1 still opens, and a damaged one is refused") {
    const Bytes bytes = read_file(test::source_path("tests/samples/evochora-1.image"), 1 << 20);
    CHECK(decode_image(bytes, "sample") ==
          image_of(".ORG 1|2\nagain:\nADDI %DR0 DATA:1\nJMPI again\n.PLACE ENERGY:9 -1|0"));
    for (std::size_t size = 0; size < bytes.size(); ++size) {
        CHECK_THROWS_AS(decode_image(Bytes(bytes.data(), bytes.data() + size), "sample"), Error);
    }
    Bytes later = bytes;
    later[8] = 2;
    CHECK_THROWS_WITH(decode_image(later, "sample"), Contains("version 2"));
}

} // namespace
} // namespace minuend::evochora
