#pragma once

#include "core/words.hpp"

#include <elf.h>
#include <span>
#include <string>

namespace minuend::esi {

/// Checked access to the parts of a 32-bit ELF file. `what` names the part in the Error for a bad one.
class ElfFile {
public:
    explicit ElfFile(std::span<const std::uint8_t> contents) : contents_(contents) {}

    std::span<const std::uint8_t> bytes(std::uint64_t offset, std::uint64_t size,
                                        std::string_view what) const;

    template <typename Record>
    Record record(std::uint64_t offset, std::string_view what) const {
        return load_cell<Record>(bytes(offset, sizeof(Record), what).data());
    }

    template <typename Record>
    std::vector<Record> table(std::uint64_t offset, std::uint64_t size, std::string_view what) {
        std::vector<Record> records(bytes(offset, size, what).size() / sizeof(Record));
        count_read(size);
        for (Record& each : records) {
            each = record<Record>(offset, what);
            offset += sizeof(Record);
        }
        return records;
    }

    template <typename Record>
    std::vector<Record> table(const Elf32_Shdr& section, std::string_view what) {
        return table<Record>(section.sh_offset, section.sh_size, what);
    }

    /// Counts bytes read, and throws once overlapping parts have made that far more than the file's size.
    void count_read(std::uint64_t size);

    /// The header. Throws unless the file is an executable or a shared library for ESI.
    Elf32_Ehdr esi_header() const;
    /// The segments that take up memory.
    std::vector<Elf32_Phdr> loaded_segments();

    /// Must be called before the functions below.
    const std::vector<Elf32_Shdr>& read_sections();
    const Elf32_Shdr& linked_section(const Elf32_Shdr& from) const;
    /// A name in the string table that `user` links to, with `_` for blanks and control characters.
    std::string string_at(Elf32_Word offset, const Elf32_Shdr& user);
    std::string name_of(const Elf32_Sym& symbol, const Elf32_Shdr& symbols) {
        return string_at(symbol.st_name, symbols);
    }

private:
    std::span<const std::uint8_t> contents_;
    std::vector<Elf32_Shdr> sections_;
    std::uint64_t bytes_read_ = 0;
};

} // namespace minuend::esi
