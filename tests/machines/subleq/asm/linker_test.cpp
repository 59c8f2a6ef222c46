#include "core/files.hpp"
#include "core/text/debug_files.hpp"
#include "tests/machines/esi/sources.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>
#include <elf.h>
#include <random>

using Catch::Contains;

namespace minuend::test {

namespace {

/// An ELF file that is written in our own assembler. Its code is linked for `base` plus its file offset.
subleq_asm::LinkInput elf_file(int type, Address base, const std::string& code,
                               const std::string& relocations = "", const std::string& packed = "") {
    const std::string text = R"(
        .noboot
        .macro header type, flags, name, link=0
        .word 0, \type, \flags, BASE + \name, \name, \name\()_end - \name, \link, 0, 4, 0
        .endm
        .ascii "\177ELF\1\1\1"
        .org 16
        .short TYPE, 0xb124
        .word 1, BASE + start, segment, sections, 0
        .short 52, 32, 1, 40, 5, 0
segment: .word 1, 0, BASE, BASE, code_end, code_end + 16, 7, 4096
        .org 0x100
start:  )" + code + R"(
code_end:
strings: .byte 0
1:      .asciz "own"
2:      .asciz "wanted"
3:      .asciz "optional"
strings_end: .balign 4
symbols: .word 0, 0, 0, 0
        .word 1b - strings, BASE + start + 4, 8, 1 << 16 | 0x12
        .word 2b - strings, 0, 0, 0x10
        .word 3b - strings, 0, 0, 0x20
symbols_end:
rel:    )" + relocations + R"(
rel_end:
relr:   )" + packed + R"(
relr_end:
sections: .space 40
        header 3, 0, strings
        header 11, 2, symbols, 1
        header 9, 2, rel, 2
        header 19, 2, relr
)" + "TYPE = " + std::to_string(type) +
                             "\nBASE = " + std::to_string(base);
    return {"a.elf", linked({source(text)}).image};
}

subleq_asm::LinkInput relocatable_elf() {
    return elf_file(ET_DYN, 0,
                    ".word 0x104, 1, -0x108, -2, 3, 0, 0x100, 7, 0x104\n.space 4 * 30\n.word 0x108",
                    ".word 0x100, 8, 0x104, 2 << 8 | 1, 0x108, 200, 0x10c, 2 << 8 | 200, 0x110, 1 << 8 | 1\n"
                    ".word 0x114, 3 << 8 | 1",
                    ".word 0x118, 0b101, 0b101");
}

Words first_words(const Bytes& image, std::size_t from, std::size_t count) {
    Words words = words_of(image, from);
    words.resize(count);
    return words;
}

} // namespace

TEST_CASE("the boot area starts the program with its stack and constants") {
    const Program program = linked({source(".word 0\nmain: subleq Z, Z, 0")});
    CHECK(first_words(program.image, 0, 7) == Words{0, 0, 12, 144, 8 << 20, 4084, 0x5E700000 / 4});
    CHECK(first_words(program.image, 144, 4) == Words{0, 0, -1, 1});
    CHECK(first_words(program.image, 4084, 3) == Words{12, 12, 4100});
    Rig rig({}, program);
    CHECK(rig.run(100) == Stop::halted);
    CHECK(rig.machine->counters().instructions == 4);

    const auto word_at = [](Address address, const std::string& text,
                            const esi::Target& target = esi_target()) {
        return words_of(linked({source(text)}, target).image, address).front();
    };
    CHECK(word_at(4092, "main: .word 0\n_start: .word 0") == 4100);
    CHECK(word_at(4092, ".data\n.word 0\n.text\n.word 0") == 4096);
    CHECK(word_at(16, "__stack_top = 0x20000\n.word 0") == 0x20000);
    CHECK(word_at(16, ".lcomm big, 20 << 20") == 29 << 20);
    CHECK(word_at(16, ".word 0", target_of("esi", {"devices.ram.size=64KiB"})) == 0xfffc);
    CHECK(word_at(24, ".word 0", target_of("esi-napkin")) == 0x17F9C000);
    CHECK(word_at(4096, ".word __screen_at + __screen_width",
                  target_of("esi", {"devices.screen.width=640"})) == 0x5E700000 + 640);
}

TEST_CASE("sections are gathered by kind, and zeros take no room") {
    const Program program =
        linked({source(".bss\nb: .space 400\n.data\n.word 3, b, _end\n.text\n.word 1"),
                source(".section .rodata.x,\"a\",@progbits\n.word 2\n.section .comment\n.word 9\n"
                       ".section .text.f\n.balign 8\n.word 4")});
    CHECK(words_of(program.image, 4096) == Words{1, 0, 4, 2, 3, 4124, 4524});
}

TEST_CASE("files share only their global symbols") {
    const auto a = source(".globl f\n.weak w, absent\nf: own: .word g, own, w, absent\nw:");
    CHECK(words_of(linked({a, source(".globl g, w\nown: .word f, own\nw: g:", "b.s")}).image, 4096) ==
          Words{4120, 4096, 4120, 0, 4096, 4112});
    CHECK(words_of(linked({a, source(".globl g\ng = 5")}).image, 4096) == Words{5, 4096, 4112, 0});
    CHECK_THAT(refusal_of({a, source("g:", "b.s")}),
               Contains("undefined symbol 'g'; b.s defines it, but without .globl"));
    CHECK_THAT(refusal_of({a, source(".globl f, g\nf: g:", "b.s")}),
               Contains("b.s:2:1: error: the global symbol 'f' is defined twice") &&
                   Contains("a.s:3:1: note"));
}

TEST_CASE("a position-independent executable is moved and joined to source") {
    const Program program = linked({source(".globl wanted\n.word own\nwanted:"), relocatable_elf()});
    const std::int64_t base = 0x2000;
    CHECK(first_words(program.image, 4092, 2) == Words{base + 0x100, base + 0x104});
    CHECK(first_words(program.image, base + 0x100, 9) == Words{base + 0x104, 0x1005, -base - 0x108, -0x1006,
                                                               base + 0x107, 0, base + 0x100, 7,
                                                               base + 0x104});
    CHECK(words_of(program.image, base + 0x19c) == Words{base + 0x108});
    CHECK(program.symbols.find("own") == base + 0x104);
    CHECK_THAT(refusal_of({relocatable_elf()}), Contains("cannot link a.elf: undefined symbol 'wanted'"));
}

TEST_CASE("an executable with a fixed address stays there, and source goes after its zeros") {
    const Program program = linked({source("after: .word own"), elf_file(ET_EXEC, 0x3000, ".word 5")});
    CHECK(words_of(program.image, 0x3100) == Words{5, 0, 0, 0, 0, 0x3104});
    CHECK(first_words(program.image, 4092, 1) == Words{0x3100});
    CHECK_THAT(refusal_of({elf_file(ET_EXEC, 0, ".word 5")}), Contains("must be loaded at 0x0"));
}

TEST_CASE("a wrong or damaged ELF file is refused") {
    CHECK_THAT(refusal_of({elf_file(ET_REL, 0, "")}), Contains("not an executable"));
    CHECK_THAT(refusal_of({elf_file(ET_DYN, 0, ".word 0", ".word 0x100, 77")}), Contains("unknown type 77"));
    CHECK_THAT(refusal_of({elf_file(ET_DYN, 0, ".word 0", ".word 0x102, 8")}), Contains("lies outside"));
    subleq_asm::LinkInput foreign = relocatable_elf();
    foreign.contents[18] = 3;
    CHECK_THAT(refusal_of({foreign}), Contains("for another processor"));

    const subleq_asm::LinkInput good = relocatable_elf();
    for (std::size_t size = 4; size < good.contents.size(); size += 7) {
        const Bytes start(good.contents.data(), good.contents.data() + size);
        REQUIRE_THAT(refusal_of({{"a.elf", start}}), Contains("cut short"));
    }
    // A small memory keeps the images small when a damaged size happens to be accepted.
    const esi::Target small = target_of("esi", {"devices.ram.size=1MiB"});
    std::mt19937 random(3);
    for (int trial = 0; trial < 500; ++trial) {
        subleq_asm::LinkInput damaged = good;
        damaged.contents[4 + random() % (good.contents.size() - 4)] ^= 1U << random() % 8;
        REQUIRE_NOTHROW(refusal_of({damaged, source(".globl wanted\nwanted:")}, small));
    }
}

TEST_CASE("symbol files") {
    const SymbolTable symbols = parse_symbols(SourceText::read(source_path("tests/samples/symbols-1.sym")));
    CHECK(symbols.describe(0x1018) == "main+0x18");
    CHECK(symbols.find("SP") == 16);
    CHECK(format_symbols(symbols) == SourceText::read(source_path("tests/samples/symbols-1.sym"))->text());
    CHECK(symbol_file_of("a/pi.img.XZ") == "a/pi.img.sym");

    const auto parse = [](const char* text) { return parse_symbols(SourceText::from_bytes("s", text)); };
    CHECK(parse("\r\nminuend-symbols 1 \r\n\r\n# note\r\n 16\tx ").find("x") == 16);
    CHECK_THROWS_WITH(parse(""), Contains("not a symbol file"));
    CHECK_THROWS_WITH(parse("minuend-symbols 2"), Contains("version '2'"));
    CHECK_THROWS_WITH(parse("minuend-symbols 1\n0x10"),
                      Contains("s:2:1: error: expected an address and a name"));
}

TEST_CASE("code without a symbol is not named after an unrelated one") {
    const Program program =
        linked({source(R"(
        .macro aside
        .pushsection .text.cold
        .word 0
        .popsection
        .endm
first:  .word 0
        aside
        .word 0
        aside
second: .word 0
        .section .text.cold
        .word 0
named:  .word 0
        .text
        .word 0
        .data
datum:  .word 0
last:)"),
                source(".word 0\n.data\n1: .word 0", "lib/b.s"), source(".data\nnext: .word 0", "c.s")});
    std::vector<std::string> names;
    for (Address address = 0x1000; address < program.image.size(); address += 4) {
        names.push_back(program.symbols.describe(address));
    }
    CHECK(names == std::vector<std::string>{"first", "first+0x4", "second", "second+0x4", "first(.text.cold)",
                                            "first(.text.cold)+0x4", "second(.text.cold)", "named",
                                            "b.s(.text)", "datum", "b.s(.data)", "next"});
    CHECK(std::ranges::is_sorted(program.lines, {}, &SourceLine::address));
    CHECK(program.lines.size() == names.size());
}

TEST_CASE("what a stripped ELF file has no symbols for is named after the file") {
    const Program program = linked({source("mine: .word 0"), elf_file(ET_DYN, 0, ".word 1, 2, 3, 4")});
    const Address own = program.symbols.find("own").value_or(0);
    CHECK(program.symbols.describe(own - 4) == "a.elf(.text.elf)+0x100");
    CHECK(program.symbols.describe(own + 4) == "own+0x4");
    CHECK(program.symbols.describe(own + 8) == "a.elf(.text.elf)");
}

TEST_CASE("a profile charges the runtime's time to the runtime") {
    const Scratch scratch;
    scratch.write("a.s", ".include \"lib/runtime.s\"\n"
                         "main: call __subleq_mul, =0x12345, =0x54321\nhalt\nlast_word: .word 0");
    const Outcome outcome =
        run_minuend({"run", "a.s", "--headless", "--profile"}, {.folder = scratch.folder()});
    CHECK_THAT(outcome.err, Contains("  main\n") && Contains("mul") && !Contains("last_word"));
}

TEST_CASE("a library is suggested only for the symbols that it has") {
    CHECK_THAT(refusal_of({source(".word __subleq_mul, __uClibc_main, __subleq_syscall, __subleq_none")}),
               Contains("'__subleq_mul'; builtin:firmware/esi/lib/runtime.s has") &&
                   Contains("'__uClibc_main'; builtin:firmware/esi/lib/libc.s has") &&
                   Contains("'__subleq_syscall'; __subleq_syscall is the entry to the Linux kernel") &&
                   Contains("'__subleq_none'\n"));
}

TEST_CASE("asm writes an image whose faults are named by its symbols") {
    const Scratch scratch;
    const ProcessOptions there{.folder = scratch.folder()};
    scratch.write("a b.S", "main: subleq Z, Z\nbroken: subleq 2, Z");
    REQUIRE(run_minuend({"asm", "a b.S", "-o", "a.img", "--listing", "a.lst"}, there).status == 0);
    CHECK_THAT(scratch.read("a.lst"), Contains("broken: subleq 2, Z"));
    const Outcome run = run_minuend({"run", "a.img", "--headless"}, there);
    CHECK(run.status == 3);
    CHECK_THAT(run.err, Contains("(broken)"));

    SECTION("a failure leaves the old files as they were") {
        const std::string image = scratch.read("a.img");
        scratch.write("bad.s", ".word nowhere");
        const Outcome failed = run_minuend({"asm", "bad.s", "-o", "a.img"}, there);
        CHECK(failed.status == 2);
        CHECK_THAT(failed.err, Contains("undefined symbol 'nowhere'"));
        CHECK(scratch.read("a.img") == image);
        CHECK(run_minuend({"asm", "a b.S", "-o", "./a b.S"}, there).status == 2);
        CHECK_THAT(scratch.read("a b.S"), Contains("main:"));
    }
}

TEST_CASE("asm writes text images") {
    const Scratch scratch;
    const ProcessOptions there{.folder = scratch.folder()};
    scratch.write("a.s", ".word 1, -1, 300");
    REQUIRE(run_minuend({"asm", "a.s", "-m", "subleq16", "-o", "a.dec"}, there).status == 0);
    REQUIRE(run_minuend({"asm", "a.s", "-m", "subleq16", "-o", "a.HEX"}, there).status == 0);
    CHECK(scratch.read("a.dec") == "1\n-1\n300\n");
    CHECK(scratch.read("a.HEX") == "01 00 ff ff 2c 01\n");
    CHECK_FALSE(file_exists(scratch.path("a.dec.sym")));
}

TEST_CASE("the demo survives disasm and asm") {
    const Scratch scratch;
    const ProcessOptions there{.folder = scratch.folder()};
    REQUIRE(run_minuend({"asm", "demo", "-o", "a.img"}, there).status == 0);
    const Outcome listed = run_minuend({"disasm", "a.img"}, there);
    CHECK(listed.out.find("\nrun_menu:\n") != std::string::npos);
    scratch.write("again.s", listed.out);
    REQUIRE(run_minuend({"asm", "again.s", "-o", "b.img"}, there).status == 0);
    CHECK((scratch.read("a.img") == scratch.read("b.img")));
}

} // namespace minuend::test
