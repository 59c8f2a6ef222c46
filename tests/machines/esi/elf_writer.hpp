#pragma once

#include "tests/machines/esi/sources.hpp"

#include <cstring>
#include <elf.h>
#include <fmt/core.h>

namespace minuend::test {

/// What to put in an ELF file like those of ESI's compiler.
struct ElfRecipe {
    std::string code; ///< source that may use lib/macros.s; it starts at the entry point
    std::vector<std::string> imports;
    std::vector<std::string> needed_libraries;
    std::string library_name;
    Elf32_Half type = ET_DYN;
    Elf32_Addr entry = 0x1000;
};

/// Writes an ELF file from a recipe. The code is assembled at two addresses to find its relocations.
class ElfWriter {
public:
    explicit ElfWriter(const ElfRecipe& recipe) : recipe_(recipe), file_(assemble_at(page)) {}

    std::string write() && {
        const std::vector<Elf32_Rel> relocations = extract_relocations();
        const auto loaded = static_cast<Elf32_Word>(file_.size()) - page;
        const Elf32_Phdr segment{PT_LOAD, page, page, page, loaded, loaded, PF_R | PF_W | PF_X, page};
        std::vector<Elf32_Sym> symbols(1);
        for (const std::string& name : recipe_.imports) {
            symbols.push_back({add_string(name), 0, 0, ELF32_ST_INFO(STB_GLOBAL, STT_NOTYPE), 0, SHN_UNDEF});
        }
        std::vector<Elf32_Dyn> dynamic;
        for (const std::string& name : recipe_.needed_libraries) {
            dynamic.push_back({DT_NEEDED, {add_string(name)}});
        }
        if (!recipe_.library_name.empty()) {
            dynamic.push_back({DT_SONAME, {add_string(recipe_.library_name)}});
        }
        const std::vector<Elf32_Shdr> sections{{},
                                               append(SHT_DYNSYM, symbols, 4),
                                               append(SHT_REL, relocations, 1),
                                               append(SHT_DYNAMIC, dynamic, 4),
                                               append(SHT_STRTAB, strings_, 0)};
        const Elf32_Ehdr header{.e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS32, ELFDATA2LSB, 1},
                                .e_type = recipe_.type,
                                .e_machine = 0xB124,
                                .e_entry = recipe_.entry,
                                .e_phoff = append(SHT_NULL, std::vector{segment}, 0).sh_offset,
                                .e_shoff = append(SHT_NULL, sections, 0).sh_offset,
                                .e_phnum = 1,
                                .e_shnum = static_cast<Elf32_Half>(sections.size())};
        std::memcpy(file_.data(), &header, sizeof header);
        return std::string(as_text(file_));
    }

private:
    static constexpr Elf32_Word page = 0x1000;
    /// Import N is assembled as the address `import_base + 4 * N`, which the code does not use otherwise.
    static constexpr Elf32_Word import_base = 0x7A5B0000;

    Bytes assemble_at(Elf32_Word address) const {
        std::string text = fmt::format(".noboot\n.include \"lib/macros.s\"\n.space {}\n", address);
        for (std::size_t index = 0; index < recipe_.imports.size(); ++index) {
            text += fmt::format("{} = {}\n", recipe_.imports[index], import_base + 4 * index);
        }
        return linked({source(text + recipe_.code)}).image;
    }

    /// Also replaces each reference to an import by its addend.
    std::vector<Elf32_Rel> extract_relocations() {
        constexpr Elf32_Word add_symbol = 1;
        constexpr Elf32_Word subtract_symbol = 200;
        const Bytes moved = assemble_at(2 * page);
        std::vector<Elf32_Rel> relocations;
        for (Elf32_Addr at = page; at + 4 <= file_.size(); at += 4) {
            const auto word = load_cell<Elf32_Word>(&file_[at]);
            const Elf32_Word change = load_cell<Elf32_Word>(&moved[at + page]) - word;
            for (const auto& [type, sign] : {std::pair(add_symbol, 1U), std::pair(subtract_symbol, ~0U)}) {
                const Elf32_Word offset = sign * word - import_base;
                if (sign * change == page) {
                    relocations.push_back({at, ELF32_R_INFO(0U, type)});
                } else if (offset / 4 < recipe_.imports.size()) {
                    relocations.push_back({at, ELF32_R_INFO(offset / 4 + 1, type)});
                    store_word(&file_[at], 4, offset % 4);
                }
            }
        }
        return relocations;
    }

    Elf32_Word add_string(const std::string& text) {
        const auto offset = static_cast<Elf32_Word>(strings_.size());
        strings_.insert(strings_.end(), text.c_str(), text.c_str() + text.size() + 1);
        return offset;
    }

    template <typename Record>
    Elf32_Shdr append(Elf32_Word type, const std::vector<Record>& records, Elf32_Word link) {
        const auto offset = static_cast<Elf32_Word>(file_.size());
        const auto size = static_cast<Elf32_Word>(records.size() * sizeof(Record));
        const auto* bytes = reinterpret_cast<const std::uint8_t*>(records.data());
        file_.insert(file_.end(), bytes, bytes + size);
        return {0, type, SHF_ALLOC, 0, offset, size, link, 0, 1, sizeof(Record)};
    }

    const ElfRecipe& recipe_;
    Bytes file_;
    std::vector<char> strings_{'\0'};
};

inline std::string write_elf(const ElfRecipe& recipe) {
    return ElfWriter(recipe).write();
}

} // namespace minuend::test
