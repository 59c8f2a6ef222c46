#include "machines/esi/compiler/executable.hpp"

#include "core/error.hpp"
#include "core/words.hpp"
#include "machines/esi/elf_file.hpp"
#include "machines/subleq/asm/limits.hpp"

#include <algorithm>
#include <cxxabi.h>
#include <fmt/core.h>
#include <map>
#include <memory>

namespace minuend::esi::compiler {

namespace {

bool is_loaded(const Elf32_Shdr& section) {
    return (section.sh_flags & SHF_ALLOC) != 0 && section.sh_size != 0;
}

bool is_text(const Elf32_Shdr& section) {
    return is_loaded(section) && (section.sh_flags & SHF_EXECINSTR) != 0 && section.sh_type != SHT_NOBITS;
}

/// Checks a linked RISC-V ELF file, and extracts its memory, symbols and address-taken code.
class ExecutableReader {
public:
    explicit ExecutableReader(std::span<const std::uint8_t> file) : file_(file), file_size_(file.size()) {}

    Executable read() {
        check_header();
        sections_ = file_.read_sections();
        load_sections();
        const auto table = std::ranges::find(sections_, SHT_SYMTAB, &Elf32_Shdr::sh_type);
        if (table == sections_.end()) {
            throw Error("it has no symbols; link it without stripping");
        }
        read_symbols(*table);
        for (const Elf32_Shdr& section : sections_) {
            if (section.sh_type == SHT_RELA && section.sh_info < sections_.size() &&
                is_loaded(sections_[section.sh_info])) {
                read_relocations(section);
            }
        }
        return std::move(program_);
    }

private:
    void check_header() const {
        const auto header = file_.record<Elf32_Ehdr>(0, "header");
        if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_ident[EI_CLASS] != ELFCLASS32 ||
            header.e_ident[EI_DATA] != ELFDATA2LSB || header.e_machine != EM_RISCV ||
            header.e_type != ET_EXEC) {
            throw Error("it is not a static executable for 32-bit RISC-V");
        }
    }

    void load_sections() {
        std::uint64_t start = UINT32_MAX;
        std::uint64_t text_end = 0;
        std::uint64_t stored_end = 0;
        for (const Elf32_Shdr& section : sections_) {
            if (!is_loaded(section)) {
                continue;
            }
            const std::uint64_t end = std::uint64_t{section.sh_addr} + section.sh_size;
            program_.zeros_end = std::max(program_.zeros_end, end);
            if ((section.sh_flags & SHF_TLS) != 0 && program_.thread_pointer == 0) {
                program_.thread_pointer = section.sh_addr;
            }
            if (section.sh_type != SHT_NOBITS) {
                start = std::min<std::uint64_t>(start, section.sh_addr);
                stored_end = std::max(stored_end, (end + 3) / 4 * 4);
                text_end = is_text(section) ? std::max(text_end, (end + 3) / 4 * 4) : text_end;
            }
        }
        if (text_end == 0 || start % 4 != 0) {
            throw Error("it has no code, or its code does not start on a word");
        }
        // Alignment leaves only small gaps. A large gap would turn a small file into a huge image.
        if (stored_end > subleq_asm::limits::image_bytes || stored_end - start > file_size_ + (1 << 20)) {
            throw Error(
                fmt::format("its code and data reach from {:#x} to {:#x}, which is too far for an image",
                            start, stored_end));
        }
        program_.start = start;
        program_.text_end = text_end;
        program_.memory.resize(stored_end - start);
        for (const Elf32_Shdr& section : sections_) {
            if (is_loaded(section) && section.sh_type != SHT_NOBITS) {
                copy_section(section);
            }
        }
    }

    void copy_section(const Elf32_Shdr& section) {
        if (!is_text(section) && section.sh_addr < program_.text_end) {
            throw Error("it has data below the end of its code");
        }
        const auto contents = file_.bytes(section.sh_offset, section.sh_size, "code or data");
        file_.count_read(contents.size());
        std::ranges::copy(contents, &program_.memory[section.sh_addr - program_.start]);
    }

    void read_symbols(const Elf32_Shdr& table) {
        symbols_ = file_.table<Elf32_Sym>(table, "symbol table");
        std::map<std::uint32_t, bool> data_starts; // the assembler marks data with $d, and code with $x
        for (const Elf32_Sym& symbol : symbols_) {
            const unsigned type = ELF32_ST_TYPE(symbol.st_info);
            if (symbol.st_shndx == SHN_UNDEF || type > STT_FUNC) {
                continue;
            }
            std::string name = file_.name_of(symbol, table);
            const bool in_text = symbol.st_shndx < sections_.size() && is_text(sections_[symbol.st_shndx]) &&
                                 program_.is_code(symbol.st_value);
            const bool is_global = ELF32_ST_BIND(symbol.st_info) != STB_LOCAL;
            if (name == "$d" || name.starts_with("$x")) {
                if (in_text) {
                    data_starts[symbol.st_value] |= name == "$d";
                }
            } else if (!name.empty() && !name.starts_with(".L")) {
                program_.symbols.push_back({std::move(name), symbol.st_value, symbol.st_size, is_global,
                                            in_text && (type == STT_FUNC || is_global),
                                            symbol.st_shndx == SHN_ABS});
            }
        }
        mark_inline_words(data_starts);
    }

    void mark_inline_words(const std::map<std::uint32_t, bool>& data_starts) {
        auto next = data_starts.begin();
        bool is_data = false;
        for (std::uint32_t address = program_.start; address < program_.text_end; address += 4) {
            for (; next != data_starts.end() && next->first <= address; ++next) {
                is_data = next->second;
            }
            program_.is_inline.push_back(is_data);
        }
    }

    void read_relocations(const Elf32_Shdr& section) {
        for (const Elf32_Rela& entry : file_.table<Elf32_Rela>(section, "relocation table")) {
            if (ELF32_R_SYM(entry.r_info) >= symbols_.size()) {
                throw Error("it is damaged: a relocation refers to a symbol that is not there");
            }
            const std::uint32_t target = symbols_[ELF32_R_SYM(entry.r_info)].st_value + entry.r_addend;
            const unsigned type = ELF32_R_TYPE(entry.r_info);
            if (type == R_RISCV_32 && program_.is_code(entry.r_offset)) {
                program_.inline_addresses.insert(entry.r_offset);
            }
            const bool takes_address = type == R_RISCV_32 || type == R_RISCV_HI20 || type == R_RISCV_LO12_I ||
                                       type == R_RISCV_PCREL_HI20 || type == R_RISCV_GOT_HI20 ||
                                       type == R_RISCV_ADD32;
            if (takes_address && program_.is_code(target)) {
                program_.address_taken.insert(target & ~3U);
            }
        }
    }

    ElfFile file_;
    std::uint64_t file_size_;
    std::vector<Elf32_Shdr> sections_;
    std::vector<Elf32_Sym> symbols_;
    Executable program_;
};

} // namespace

std::uint32_t Executable::word_at(std::uint32_t address) const {
    return load_cell<std::uint32_t>(&memory[address - start]);
}

const ElfSymbol* Executable::find_global(std::string_view name) const {
    const auto found = std::ranges::find_if(
        symbols, [&](const ElfSymbol& symbol) { return symbol.is_global && symbol.name == name; });
    return found == symbols.end() ? nullptr : &*found;
}

Executable read_executable(std::span<const std::uint8_t> file) {
    try {
        return ExecutableReader(file).read();
    } catch (const Error& error) {
        throw Error(fmt::format("cannot translate the linked program: {}", error.what()));
    }
}

std::string source_name(const std::string& symbol) {
    // A long mangled name can expand exponentially, through substitutions.
    constexpr std::size_t longest_demangled = 120;
    if (!symbol.starts_with("_Z") || symbol.size() > longest_demangled) {
        return symbol;
    }
    const std::unique_ptr<char, void (*)(void*)> plain(
        abi::__cxa_demangle(symbol.c_str(), nullptr, nullptr, nullptr), std::free);
    return plain ? plain.get() : symbol;
}

} // namespace minuend::esi::compiler
