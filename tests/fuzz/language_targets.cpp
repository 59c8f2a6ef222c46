#include "core/error.hpp"
#include "machines/builder.hpp"
#include "machines/esi/elf_program.hpp"
#include "machines/loader.hpp"
#include "machines/subleq/asm/assembler.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/rig.hpp"

namespace minuend::fuzz {

namespace {

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a seed takes several lines
/// The firmware spends its time in the same few macros, so these are short and use all of the syntax.
std::vector<std::string> subleq_seeds() {
    return {
        ".macro m a, b=2, r:vararg\n.word \\a, \\b << 2, x\\@\nx\\@:\n.ifnb \\r\nm "
        "\\r\n.exitm\n.endif\n.endm\n"
        ".rept 2\nm 'a', b=(1 + 2), 3\n.endr\n.purgem m\nsubleq =5, -1\n",
        ".irp x, 1, 2\n.irpc y, 34\n.word \\x\\()0 * \\y\n.endr\n.endr; .if 0; .elseif 1 < 2; .else; .endif\n"
        ".ifdef q\n.error \"no\"\n.endif\n.ifc a, a\n.endif\n.ifeqs \"a\", \"b\"\n.endif\n.end\n",
        ".globl g\n.weak w\ng: 1: .word 1f - 1b, ~w / 3, !g | [4 % 3] /* c */ // d\n1: .set n, . - g\n"
        ".equiv e, n && _end\n.org 40, 1\n.balign 8, 2, 9\n.p2align 2\n.fill 2, 4, 7\n.space 3\n",
        ".data\n.ascii \"a\\101\\x42\\n\"\n.string32 \"b\"\n.byte 1\n.short 2\n.quad -3\n.comm c, 4, 4\n"
        ".pushsection .bss.x, \"a\", @nobits\n.zero 4\n.popsection\n.previous\n.section .init_array\n.long "
        "c\n"
        ".section .comment\n.word c\n.text\nmain: subleq c, c, main\n",
        ".incbin \"builtin:configs/subleq.yaml\", 2, 8\n.balign 4\n__stack_top = 0x2000\n.noboot\n.type a, "
        "@function\n",
    };
}

std::vector<std::string> evochora_seeds() {
    return {
        ".REG %X 1\n.DEFINE N -2\n.ORG N|3\n.DIR 0|1\nL:\nSETV %X L\nPOKI %X 0|-N\nSETI %DR2 DATA:0x1_0\n"
        "FORK %X %DR2 %X\n.ENTRY\nJMPI L\n.PLACE ENERGY:9 1|1\n.CELLS CODE:2 DATA:2000 DATA:3\n",
        ".PROC P WITH A B\n.EXPORT P\n.REQUIRE P\n.PREG %T 0\nPUSH A\nIFS\nRET\nCALL Q .WITH B %T\n.ENDP\n"
        ".IMPORT P AS Q\nCALL Q .WITH %DR0 %PR1\n",
        ".MACRO $M A B\n@@L:\nSETI A DATA:B\nJMPI @@L\n.ENDM\n.MACRO $T X\nX\nX\n.ENDM\n$T $M %DR0 1\n",
        ".MACRO $R X\n.ENDM\n.ROUTINE R X\nL:\nPUSH X\nJMPI L\n.ENDR\n.INCLUDE 99.R AS A WITH %DR0\n"
        ".INCLUDE_STRICT 99.R AS B WITH %DR0\n",
        ".FILE \"builtin:firmware/evochora/spiral.evo\"\n",
    };
}
// NOLINTEND(bugprone-suspicious-missing-comma)

void expect_round_trip(const Language& language, const Description& description, const Program& program) {
    const MemoryFile source(language.disassemble(program, description));
    try {
        expect(language.assemble({.paths = {source.path()}}, description).image == program.image,
               "the disassembly gives another image");
    } catch (const Error& error) {
        expect(false, std::string("the disassembly is refused: ") + error.what());
    }
}

/// Assembles for a machine, disassembles, and runs a little way.
auto language_target(const char* machine, const std::vector<std::string>& overrides = {}) {
    return [description = load_description(test::registry(), machine, overrides)](const std::string& input) {
        const MemoryFile file(input);
        const Language& language = *find_named(test::registry().languages, description.language);
        Program program = language.assemble({.paths = {file.path()}, .listing = true}, description);
        if (language.disassemble) {
            expect_round_trip(language, description, program);
        }
        ScriptedHost host("1 2 3");
        const auto built = build_machine(test::registry(), description, host);
        built->load(std::move(program));
        exercise(*built);
    };
}

/// Only links for ESI, with a second source that defines some symbols for the input to use.
auto linker_target() {
    // A small memory keeps `.zero 1000000000` from looking like a hang.
    const Description description = load_description(test::registry(), "esi", {"devices.ram.size=64KiB"});
    return [target = esi::make_target(description)](const std::string& input) {
        const Bytes companion = bytes_of(".globl w\n.weak g\nw: g: .word w");
        subleq_asm::assemble({{"input", bytes_of(input)}, {"companion", companion}}, {.listing = true},
                             target);
    };
}

/// Links an ELF file as `disasm` does, and then as `run` does.
auto executable_target() {
    const Description description = load_description(test::registry(), "esi", {"devices.ram.size=1MiB"});
    return [target = esi::make_target(description)](const std::string& input) {
        esi::link_for_disassembly({"input", bytes_of(input)}, target);
        esi::link_for_running({"input", bytes_of(input)}, target);
    };
}

} // namespace

std::vector<Target> language_targets() {
    return {
        {"esi", linker_target(), subleq_seeds},
        {"elf", linker_target(), seeds_of({elf_seed()})},
        {"executable", executable_target(), seeds_of({elf_seed()})},
        {"subleq", language_target("subleq16", {"devices.ram.size=1024"}), subleq_seeds},
        {"sic1", language_target("sic1"), seeds_under("firmware/sic1", ".sic")},
        {"xusto", language_target("xusto", {"cpu.stack_limit=999"}), seeds_under("firmware/xusto", ".xs2")},
        {"evochora", language_target("evochora", {"devices.world.shape=[16, 12]"}), evochora_seeds},
    };
}

} // namespace minuend::fuzz
