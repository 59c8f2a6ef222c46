#include "machines/esi/elf_file.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::esi {

std::span<const std::uint8_t> ElfFile::bytes(std::uint64_t offset, std::uint64_t size,
                                             std::string_view what) const {
    if (offset > contents_.size() || size > contents_.size() - offset) {
        throw Error(fmt::format("it is cut short: its {} lies past the end of the file", what));
    }
    return contents_.subspan(offset, size);
}

void ElfFile::count_read(std::uint64_t size) {
    bytes_read_ += size;
    if (bytes_read_ > 16 * contents_.size()) {
        throw Error("it is damaged: its parts overlap");
    }
}

Elf32_Ehdr ElfFile::esi_header() const {
    constexpr Elf32_Half esi_machine = 0xB124;
    const auto header = record<Elf32_Ehdr>(0, "header");
    if (header.e_machine != esi_machine) {
        throw Error(fmt::format("it is an ELF file for another processor ({:#x}), not for ESI ({:#x})",
                                header.e_machine, esi_machine));
    }
    if (header.e_ident[EI_CLASS] != ELFCLASS32 || header.e_ident[EI_DATA] != ELFDATA2LSB) {
        throw Error("it is damaged: its header names ESI, but not 32-bit little-endian words");
    }
    if (header.e_type != ET_EXEC && header.e_type != ET_DYN) {
        throw Error("it is not an executable or a shared library; link object files with ld.lld first");
    }
    return header;
}

std::vector<Elf32_Phdr> ElfFile::loaded_segments() {
    const auto header = record<Elf32_Ehdr>(0, "header");
    auto segments = table<Elf32_Phdr>(header.e_phoff, header.e_phnum * sizeof(Elf32_Phdr), "segment table");
    std::erase_if(segments,
                  [](const Elf32_Phdr& each) { return each.p_type != PT_LOAD || each.p_memsz == 0; });
    return segments;
}

const std::vector<Elf32_Shdr>& ElfFile::read_sections() {
    const auto header = record<Elf32_Ehdr>(0, "header");
    sections_ = table<Elf32_Shdr>(header.e_shoff, header.e_shnum * sizeof(Elf32_Shdr), "section table");
    return sections_;
}

const Elf32_Shdr& ElfFile::linked_section(const Elf32_Shdr& from) const {
    if (from.sh_link >= sections_.size()) {
        throw Error("it is damaged: a section refers to one that is not there");
    }
    return sections_[from.sh_link];
}

std::string ElfFile::string_at(Elf32_Word offset, const Elf32_Shdr& user) {
    const Elf32_Shdr& strings = linked_section(user);
    const auto all = bytes(strings.sh_offset, strings.sh_size, "string table");
    const auto tail = all.subspan(std::min<std::size_t>(offset, all.size()));
    std::string name(tail.begin(), std::ranges::find(tail, 0));
    count_read(name.size());
    std::ranges::replace_if(
        name, [](char c) { return static_cast<unsigned char>(c) <= ' '; }, '_');
    return name;
}

} // namespace minuend::esi
