#include "core/text/debug_files.hpp"
#include "machines/esi/compiler/assembly_object.hpp"
#include "machines/esi/compiler/memory_operands.hpp"
#include "machines/esi/compiler/translator.hpp"
#include "tests/fuzz/targets.hpp"

#include <cstddef>
#include <elf.h>
#include <fmt/core.h>

namespace minuend::fuzz {
namespace {

namespace compiler = esi::compiler;

struct SeedExecutable {
    Elf32_Ehdr header;
    Elf32_Word text[20];
    Elf32_Word data[1];
    Elf32_Sym symbols[5];
    char names[16];
    Elf32_Rela relocations[2];
    Elf32_Shdr sections[6];
};

/// Two functions with a loop, calls, an indirect jump and an inline instruction.
std::string riscv_seed() {
    constexpr Elf32_Addr text = 0x10000;
    constexpr Elf32_Addr data = text + sizeof(SeedExecutable::text);
    const auto symbol = [](Elf32_Word name, Elf32_Word word, unsigned type) {
        return Elf32_Sym{
            name, text + 4 * word, 0, static_cast<unsigned char>(ELF32_ST_INFO(STB_LOCAL, type)), 0, 1};
    };
    const SeedExecutable file{
        .header = {.e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS32, ELFDATA2LSB, EV_CURRENT},
                   .e_type = ET_EXEC,
                   .e_machine = EM_RISCV,
                   .e_shoff = offsetof(SeedExecutable, sections),
                   .e_shnum = 6},
        .text = {0xFF010113, 0x00112623, 0x00054783, 0x07F7F793, 0x02B787B3, 0x4037D793, 0x00F500A3,
                 0xFEB566E3, 0x010000EF, 0x000500E7, 0x00C12083, 0x00008067, 0x02B54533, 12,
                 12,         text + 64,  0x00B51533, 0x00A5B533, 0x00050067, 0x00100073},
        .data = {text + 48},
        .symbols = {{},
                    symbol(1, 0, STT_FUNC),
                    symbol(6, 12, STT_FUNC),
                    symbol(8, 13, STT_NOTYPE),
                    symbol(11, 16, STT_NOTYPE)},
        .names = "\0main\0f\0$d\0$x",
        .relocations = {{data, ELF32_R_INFO(2, R_RISCV_32), 0}, {text + 60, ELF32_R_INFO(4, R_RISCV_32), 0}},
        .sections = {{},
                     {0, SHT_PROGBITS, SHF_ALLOC | SHF_EXECINSTR, text, offsetof(SeedExecutable, text),
                      sizeof file.text},
                     {0, SHT_PROGBITS, SHF_ALLOC, data, offsetof(SeedExecutable, data), sizeof file.data},
                     {0, SHT_SYMTAB, 0, 0, offsetof(SeedExecutable, symbols), sizeof file.symbols, 4},
                     {0, SHT_STRTAB, 0, 0, offsetof(SeedExecutable, names), sizeof file.names},
                     {0, SHT_RELA, 0, 0, offsetof(SeedExecutable, relocations), sizeof file.relocations, 3,
                      1}},
    };
    return {reinterpret_cast<const char*>(&file), sizeof file};
}

/// Every routine that translated code may call.
compiler::Imports all_imports() {
    compiler::Imports imports;
    const auto add = [&](const std::string& name) {
        imports.addresses.emplace(name, 4096 + 12 * imports.addresses.size());
    };
    for (const std::string name : {"enter", "enter_variadic", "call_assembly", "jump_outside", "bad_return",
                                   "trap", "unaligned_lw", "unaligned_sw", "unaligned_lh", "unaligned_sh"}) {
        add("__c_" + name);
    }
    for (const std::string name : {"shl", "srl", "sra", "and", "or", "xor", "mul", "mulh", "mulhu", "sdivrem",
                                   "udivrem", "lb", "lh", "sb", "sh"}) {
        add("__subleq_" + name);
        for (int number = 0; number < 32; ++number) {
            for (const char* kind : {"", "b", "h"}) {
                add(fmt::format("__subleq_{}_{}{}", name, kind, number));
            }
        }
    }
    return imports;
}

auto riscv_target() {
    return [imports = all_imports()](const std::string& input) {
        const compiler::Executable executable = compiler::read_executable(bytes_of(input));
        const std::uint32_t limit = executable.start + executable.memory.size() + (4 << 20);
        const compiler::Translation translation = compiler::translate(executable, imports, {"main"}, limit);
        expect(executable.start + translation.memory.size() <= limit, "the translation passes its limit");
    };
}

void fuzz_lines(const std::string& input) {
    const std::vector<SourceLine> lines = parse_lines(source_of(input));
    expect(parse_lines(source_of(format_lines(lines))).size() == lines.size(), "lines do not read back");
}

} // namespace

std::vector<Target> compiler_targets() {
    return {
        {"riscv", riscv_target(), [] { return std::vector{riscv_seed()}; }},
        {"lines", fuzz_lines, seeds_under("tests/samples", ".lines")},
        {"assembly-object",
         [](const std::string& input) { compiler::unpack_assembly(bytes_of(input), "input"); },
         seeds_under("tests/samples", ".object")},
        {"inline-assembly", [](const std::string& input) { compiler::rewrite_memory_operands(input); },
         seeds_of({" #APP\n1: .word 8(sp), %lo(x+4)(a5), 1b; nop # c\n #NO_APP\n"})},
    };
}

} // namespace minuend::fuzz
