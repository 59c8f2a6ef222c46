#include "core/words.hpp"
#include "machines/esi/elf_file.hpp"
#include "machines/esi/target.hpp"
#include "machines/subleq/asm/module.hpp"

#include <fmt/core.h>

namespace minuend::esi {

namespace {

using subleq_asm::Binding;
using subleq_asm::Expression;
using subleq_asm::Overflow;

constexpr Elf32_Word packed_relocations = 19; // SHT_RELR, which older headers lack

enum RelocationType : Elf32_Word { no_relocation = 0, add_symbol = 1, add_base = 8, subtract_symbol = 200 };

/// Loads one ESI executable or shared library into a module.
class ElfReader {
public:
    ElfReader(Module& module, const std::string& name, std::span<const std::uint8_t> file)
        : module_(module), file_(file), section_(static_cast<std::uint32_t>(module.sections.size())) {
        position_.input = static_cast<std::uint32_t>(module.inputs.size());
        module.inputs.push_back({name, nullptr});
    }

    void read() {
        read_header();
        load_segments();
        if (header_.e_entry != 0 && !module_.elf_entry) {
            module_.elf_entry = loaded_at(header_.e_entry);
        }
        const std::vector<Elf32_Shdr>& headers = file_.read_sections();
        if (header_.e_type == ET_DYN && headers.empty()) {
            throw Error("it has no section table, so its relocations cannot be found");
        }
        auto symbols = std::ranges::find(headers, SHT_SYMTAB, &Elf32_Shdr::sh_type);
        if (symbols == headers.end()) {
            symbols = std::ranges::find(headers, SHT_DYNSYM, &Elf32_Shdr::sh_type);
        }
        if (symbols != headers.end()) {
            define_symbols(*symbols);
        }
        for (const Elf32_Shdr& section : headers) {
            switch ((section.sh_flags & SHF_ALLOC) != 0 ? section.sh_type : SHT_NULL) {
            case SHT_REL: relocate(section); break;
            case packed_relocations: relocate_packed(section); break;
            case SHT_RELA: throw Error("it has RELA relocations, which ESI does not use");
            case SHT_INIT_ARRAY: add_constructors(section); break;
            default: break;
            }
        }
    }

private:
    void read_header() {
        header_ = file_.esi_header();
        if (module_.target.word_bytes != 4 || module_.target.unit_bytes != 1) {
            throw Error("ESI executables need a machine with 32-bit words and byte addresses");
        }
    }

    void load_segments() {
        const std::vector<Elf32_Phdr> segments = file_.loaded_segments();
        if (segments.empty()) {
            throw Error("it has nothing to load");
        }
        constexpr Address page = 4096;
        const Address lowest = std::ranges::min(segments, {}, &Elf32_Phdr::p_vaddr).p_vaddr;
        subleq_asm::Section section{.name = ".text.elf"};
        if (header_.e_type == ET_EXEC) {
            section.address = start_ = lowest;
        } else {
            section.alignment = page;
            start_ = lowest - lowest % page;
        }
        for (const Elf32_Phdr& segment : segments) {
            const auto contents = file_.bytes(segment.p_offset, segment.p_filesz, "code or data");
            file_.count_read(contents.size());
            const std::uint64_t offset = segment.p_vaddr - start_;
            if (!contents.empty() && offset + contents.size() > section.bytes.size()) {
                module_.reserve_image_bytes(offset + contents.size() - section.bytes.size());
                section.bytes.resize(offset + contents.size());
            }
            if (!contents.empty()) {
                std::ranges::copy(contents, section.bytes.data() + offset);
            }
            section.size = std::max(section.size, offset + std::max(segment.p_memsz, segment.p_filesz));
        }
        module_.sections.push_back(std::move(section));
        start_code_region(start_);
    }

    /// Keeps code that has no symbol, as in a stripped file, from being attributed to the function before it.
    void start_code_region(Address address) {
        module_.code_regions.push_back({loaded_at(address), module_.inputs[position_.input].short_name()});
    }

    /// Translates one of the file's virtual addresses to an offset in the module's section.
    Expression loaded_at(Address address) const {
        return Expression{Expression::Base::section, section_, 0}.plus(address - start_);
    }

    Expression value_of(const Elf32_Sym& symbol) const {
        return symbol.st_shndx == SHN_ABS ? Expression::constant(symbol.st_value)
                                          : loaded_at(symbol.st_value);
    }

    /// Exports are weak, because every ELF file defines its own `_init`, and so that source can override
    /// them.
    void define_symbols(const Elf32_Shdr& symbols) {
        for (const Elf32_Sym& symbol : file_.table<Elf32_Sym>(symbols, "symbol table")) {
            const bool is_local = ELF32_ST_BIND(symbol.st_info) == STB_LOCAL;
            if (symbol.st_shndx != SHN_UNDEF && ELF32_ST_TYPE(symbol.st_info) <= STT_FUNC) {
                module_.symbols.push_back({.name = file_.name_of(symbol, symbols),
                                           .value = value_of(symbol),
                                           .binding = is_local ? Binding::local : Binding::weak,
                                           .is_label = symbol.st_shndx != SHN_ABS,
                                           .position = position_});
                if (ELF32_ST_TYPE(symbol.st_info) == STT_FUNC && symbol.st_size != 0) {
                    start_code_region(Address{symbol.st_value} + symbol.st_size);
                }
            }
        }
    }

    void relocate(const Elf32_Shdr& section) {
        for (const Elf32_Rel& entry : file_.table<Elf32_Rel>(section, "relocation table")) {
            const Elf32_Word symbol = ELF32_R_SYM(entry.r_info);
            switch (ELF32_R_TYPE(entry.r_info)) {
            case no_relocation: break;
            case add_base: patch(entry.r_offset, loaded_at(0)); break;
            case add_symbol: patch(entry.r_offset, symbol_value(section, symbol)); break;
            case subtract_symbol:
                patch(entry.r_offset, module_.combine(Operator::subtract, {}, symbol_value(section, symbol)));
                break;
            default:
                throw Error(fmt::format("the relocation at {:#x} has the unknown type {}", entry.r_offset,
                                        ELF32_R_TYPE(entry.r_info)));
            }
        }
    }

    /// An even entry is an address. An odd one is a bitmap of the 31 words that come next.
    void relocate_packed(const Elf32_Shdr& section) {
        Address next = 0;
        for (const Elf32_Word entry : file_.table<Elf32_Word>(section, "relocation table")) {
            if (entry % 2 == 0) {
                patch(entry, loaded_at(0));
                next = Address{entry} + 4;
                continue;
            }
            for (unsigned bit = 1; bit < 32; ++bit, next += 4) {
                if ((entry >> bit & 1) != 0) {
                    patch(next, loaded_at(0));
                }
            }
        }
    }

    /// The address of a relocation's symbol. Symbol 0 stands for the file's own address 0.
    Expression symbol_value(const Elf32_Shdr& relocations, Elf32_Word index) {
        if (index == 0) {
            return loaded_at(0);
        }
        const Elf32_Shdr& symbols = file_.linked_section(relocations);
        if (index >= symbols.sh_size / sizeof(Elf32_Sym)) {
            throw Error("it is damaged: a relocation refers to a symbol that is not there");
        }
        const std::uint64_t offset = symbols.sh_offset + std::uint64_t{index} * sizeof(Elf32_Sym);
        const auto symbol = file_.record<Elf32_Sym>(offset, "symbol table");
        if (symbol.st_shndx != SHN_UNDEF) {
            return value_of(symbol);
        }
        const auto [import, is_new] =
            imports_.emplace(offset, static_cast<std::uint32_t>(module_.symbols.size()));
        if (is_new) {
            const bool is_weak = ELF32_ST_BIND(symbol.st_info) == STB_WEAK;
            module_.symbols.push_back({.name = file_.name_of(symbol, symbols),
                                       .binding = is_weak ? Binding::weak : Binding::global,
                                       .is_referenced = true,
                                       .position = position_});
        }
        return {Expression::Base::symbol, import->second, 0};
    }

    /// Adds `amount` to the word at `address`, which holds the relocation's addend.
    void patch(Address address, const Expression& amount) {
        const Bytes& contents = module_.sections[section_].bytes;
        if (address < start_ || address - start_ + 4 > contents.size()) {
            throw Error(
                fmt::format("it is damaged: the relocation at {:#x} lies outside its contents", address));
        }
        const auto offset = static_cast<std::uint32_t>(address - start_);
        const Word addend = load_word(&contents[offset], 4);
        module_.add_fixup({amount.plus(addend), section_, offset, position_, 4, Overflow::wrap});
    }

    /// The C library runs the constructors from `__init_array_start` to `__init_array_end`, so the file's
    /// list is copied into an `.init_array` section.
    void add_constructors(const Elf32_Shdr& section) {
        const auto entries = file_.table<Elf32_Word>(section, "list of constructors");
        const auto index = static_cast<std::uint32_t>(module_.sections.size());
        const std::uint64_t size = entries.size() * 4;
        module_.sections.push_back(
            {.name = ".init_array", .bytes = Bytes(size), .size = size, .alignment = 4});
        for (std::uint32_t entry = 0; entry < entries.size(); ++entry) {
            module_.add_fixup({loaded_at(entries[entry]), index, entry * 4, position_, 4, Overflow::wrap});
        }
    }

    Module& module_;
    ElfFile file_;
    std::uint32_t section_;
    subleq_asm::SourcePosition position_;
    Elf32_Ehdr header_{};
    Address start_ = 0; ///< the file's address for the section's first byte
    std::map<std::uint64_t, std::uint32_t> imports_;
};

} // namespace

void add_elf(Module& module, const std::string& name, std::span<const std::uint8_t> file) {
    try {
        ElfReader(module, name, file).read();
    } catch (const Error& error) {
        throw Error(fmt::format("cannot link {}: {}", name, error.what()));
    }
}

} // namespace minuend::esi
