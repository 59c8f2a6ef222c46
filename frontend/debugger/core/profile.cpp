#include "frontend/debugger/core/profile.hpp"

#include "core/numbers.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::debug {

namespace {

struct ProfileRow {
    std::string name;
    std::uint64_t count = 0;
};

std::string named_row(const Program& program, const Symbol& symbol) {
    const std::string line = program.describe_line(symbol.address);
    return line.empty() ? symbol.name : fmt::format("{} ({})", symbol.name, line);
}

std::string unnamed_row(const Inspector& inspector, Address address) {
    if (address == ExecutionCounts::elsewhere) {
        return "(other programs)";
    }
    if (inspector.locate(0) != 0) {
        return inspector.place_text({address, true});
    }
    // A grid program without symbols is easier to follow with each cell's contents.
    const bool shows_cell = inspector.axes() != 0 && inspector.symbols().all().empty();
    const std::vector<CodeLine> code = inspector.disassemble(address, shows_cell ? 1 : 0);
    return inspector.address_text(address) + (code.empty() ? "" : " " + code.front().text);
}

std::vector<ProfileRow> profile_rows(const Inspector& inspector, const ExecutionCounts& executed) {
    std::vector<ProfileRow> rows;
    const Symbol* last = nullptr;
    for (const auto& [address, count] : executed.counts()) {
        const Symbol* symbol =
            address == ExecutionCounts::elsewhere ? nullptr : inspector.program().symbols.nearest(address);
        if (symbol == nullptr || symbol != last) {
            rows.push_back({symbol != nullptr ? named_row(inspector.program(), *symbol)
                                              : unnamed_row(inspector, address)});
        }
        rows.back().count += count;
        last = symbol;
    }
    std::ranges::stable_sort(rows, std::greater(), &ProfileRow::count);
    return rows;
}

} // namespace

std::string profile_table(const Inspector& inspector, const ExecutionCounts& executed, std::size_t max_rows) {
    std::vector<ProfileRow> rows = profile_rows(inspector, executed);
    if (rows.size() > max_rows) {
        ProfileRow rest{fmt::format("({} more)", with_commas(rows.size() - max_rows))};
        for (; rows.size() > max_rows; rows.pop_back()) {
            rest.count += rows.back().count;
        }
        rows.push_back(rest);
    }
    const auto share = [&](std::uint64_t count) {
        return 100.0 * static_cast<double>(count) / static_cast<double>(executed.total());
    };
    std::string text = fmt::format("{:>17}  {:>6}  {:>6}  {}\n", "INSTRUCTIONS", "SHARE", "SO FAR", "SYMBOL");
    std::uint64_t so_far = 0;
    for (const ProfileRow& row : rows) {
        so_far += row.count;
        text += fmt::format("{:>17}  {:5.1f}%  {:5.1f}%  {}\n", with_commas(row.count), share(row.count),
                            share(so_far), row.name);
    }
    return text + fmt::format("{:>17}  in all\n", with_commas(executed.total()));
}

} // namespace minuend::debug
