#include "machines/esi/compiler/line_table.hpp"

#include "core/files.hpp"
#include "core/text/debug_files.hpp"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <map>
#include <memory>

namespace minuend::esi::compiler {

namespace {

/// Reads the DWARF line tables of an executable, with libdw.
class LineReader {
public:
    /// The location from each RISC-V address up to the next.
    std::map<Address, Location> read(Bytes& executable) {
        elf_version(EV_CURRENT);
        const std::unique_ptr<Elf, int (*)(Elf*)> elf(
            elf_memory(reinterpret_cast<char*>(executable.data()), executable.size()), elf_end);
        const std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf(
            elf ? dwarf_begin_elf(elf.get(), DWARF_C_READ, nullptr) : nullptr, dwarf_end);
        Dwarf_CU* unit = nullptr;
        Dwarf_Die root{};
        while (dwarf && dwarf_get_units(dwarf.get(), unit, &unit, nullptr, nullptr, &root, nullptr) == 0) {
            read_unit(root);
        }
        return std::move(locations_);
    }

private:
    void read_unit(Dwarf_Die& root) {
        Dwarf_Attribute attribute{};
        const char* folder = dwarf_formstring(dwarf_attr(&root, DW_AT_comp_dir, &attribute));
        const char* name = dwarf_diename(&root);
        const std::string beside = std::string(folder != nullptr ? folder : ".") + "/";
        Dwarf_Lines* rows = nullptr;
        std::size_t count = 0;
        if (name == nullptr || !file_exists(path_beside(beside, name)) ||
            dwarf_getsrclines(&root, &rows, &count) != 0) {
            return;
        }
        std::map<const char*, Source> unit_sources;
        for (std::size_t index = 0; index < count; ++index) {
            Dwarf_Line* row = dwarf_onesrcline(rows, index);
            const char* file = dwarf_linesrc(row, nullptr, nullptr);
            Dwarf_Addr address = 0;
            int line = 0;
            bool is_end = false;
            dwarf_lineaddr(row, &address);
            dwarf_lineno(row, &line);
            dwarf_lineendsequence(row, &is_end);
            if (is_end || file == nullptr || line <= 0) {
                locations_.try_emplace(address);
                continue;
            }
            Source& source = unit_sources[file];
            source = source ? source : source_at(path_beside(beside, file));
            locations_[address] = {source, static_cast<std::uint32_t>(line), 1};
        }
    }

    Source source_at(const std::string& path) {
        Source& source = sources_[path];
        return source = source ? source : source_if_readable(path);
    }

    std::map<Address, Location> locations_;
    std::map<std::string, Source> sources_;
};

} // namespace

bool can_read_lines() {
    return true;
}

std::vector<SourceLine> translated_lines(Bytes& executable, const std::vector<Origin>& origins) {
    const std::map<Address, Location> locations = LineReader().read(executable);
    std::vector<SourceLine> lines;
    Location last;
    for (const Origin& origin : origins) {
        const auto after = locations.upper_bound(origin.pc);
        const Location location = after == locations.begin() ? Location() : std::prev(after)->second;
        if (location.source != last.source || location.line != last.line) {
            lines.push_back({origin.address, location});
            last = location;
        }
    }
    return lines;
}

} // namespace minuend::esi::compiler
