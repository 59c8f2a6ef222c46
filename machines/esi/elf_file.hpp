#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <elf.h>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace minuend::esi {

static_assert(std::endian::native == std::endian::little, "ELF records are read in the host's byte order");

/// Checked access to the parts of a 32-bit ELF file. `what` names the part in the Error for a bad one.
class ElfFile {
public:
    explicit ElfFile(std::span<const std::uint8_t> contents) : contents_(contents) {}

    std::span<const std::uint8_t> bytes(std::uint64_t offset, std::uint64_t size,
                                        std::string_view what) const;

    template <typename Record>
    Record record(std::uint64_t offset, std::string_view what) const {
        Record value{};
        std::memcpy(&value, bytes(offset, sizeof value, what).data(), sizeof value);
        return value;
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

    /// Refuses a file whose parts overlap so much that reading them would take very long.
    void count_read(std::uint64_t size);

    /// Comes before the two functions below.
    const std::vector<Elf32_Shdr>& read_sections();
    const Elf32_Shdr& linked_section(const Elf32_Shdr& from) const;
    std::string name_of(const Elf32_Sym& symbol, const Elf32_Shdr& symbols);

private:
    std::span<const std::uint8_t> contents_;
    std::vector<Elf32_Shdr> sections_;
    std::uint64_t bytes_read_ = 0;
};

} // namespace minuend::esi
