#include "tests/fuzz/targets.hpp"

#include <cstddef>
#include <elf.h>

namespace minuend::fuzz {
namespace {

/// The whole file, which is also its one segment.
struct SeedLibrary {
    Elf32_Ehdr header;
    Elf32_Phdr segment;
    Elf32_Word code[4];
    Elf32_Sym symbols[2];
    char names[12];
    Elf32_Rel relocations[3];
    Elf32_Word packed_relocations[2];
    Elf32_Shdr sections[6];
};

} // namespace

std::string elf_seed() {
    constexpr Elf32_Addr code = offsetof(SeedLibrary, code);
    const auto section = [](Elf32_Word type, Elf32_Word at, Elf32_Word size, Elf32_Word link,
                            Elf32_Word entry) {
        return Elf32_Shdr{0, type, SHF_ALLOC, at, at, size, link, 0, 4, entry};
    };
    const SeedLibrary file{
        .header = {.e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS32, ELFDATA2LSB, EV_CURRENT},
                   .e_type = ET_DYN,
                   .e_machine = 0xB124,
                   .e_version = EV_CURRENT,
                   .e_entry = code,
                   .e_phoff = offsetof(SeedLibrary, segment),
                   .e_shoff = offsetof(SeedLibrary, sections),
                   .e_ehsize = sizeof(Elf32_Ehdr),
                   .e_phentsize = sizeof(Elf32_Phdr),
                   .e_phnum = 1,
                   .e_shentsize = sizeof(Elf32_Shdr),
                   .e_shnum = 6,
                   .e_shstrndx = 3},
        .segment = {PT_LOAD, 0, 0, 0, sizeof(SeedLibrary), sizeof(SeedLibrary) + 16, PF_R | PF_W | PF_X, 4},
        .symbols = {{}, {1, code, 12, ELF32_ST_INFO(STB_GLOBAL, STT_FUNC), 0, 1}},
        .names = "\0_start",
        .relocations = {{code, ELF32_R_INFO(1, 1)},
                        {code + 4, ELF32_R_INFO(0, 8)},
                        {code + 8, ELF32_R_INFO(1, 200)}},
        .packed_relocations = {code + 12, 1},
        .sections = {{},
                     section(SHT_PROGBITS, code, sizeof(SeedLibrary::code), 0, 0),
                     section(SHT_DYNSYM, offsetof(SeedLibrary, symbols), sizeof(SeedLibrary::symbols), 3,
                             sizeof(Elf32_Sym)),
                     section(SHT_STRTAB, offsetof(SeedLibrary, names), sizeof(SeedLibrary::names), 0, 0),
                     section(SHT_REL, offsetof(SeedLibrary, relocations), sizeof(SeedLibrary::relocations), 2,
                             sizeof(Elf32_Rel)),
                     section(19 /* SHT_RELR */, offsetof(SeedLibrary, packed_relocations), 8, 0, 4)},
    };
    return {reinterpret_cast<const char*>(&file), sizeof file};
}

} // namespace minuend::fuzz
