#include "tests/bench/table.hpp"

#include <algorithm>
#include <cstdio>
#include <fmt/core.h>

namespace minuend::bench {

void print_table(const std::string& title, const std::vector<Row>& rows) {
    std::vector<std::size_t> widths(rows.front().size(), 3);
    for (const Row& row : rows) {
        for (std::size_t column = 0; column < widths.size(); ++column) {
            widths[column] = std::max(widths[column], row.at(column).size());
        }
    }
    fmt::print("\n### {}\n\n", title);
    for (const Row& row : rows) {
        std::string line = fmt::format("| {:<{}} |", row[0], widths[0]);
        std::string rule = fmt::format("| {:-<{}} |", "", widths[0]);
        for (std::size_t column = 1; column < widths.size(); ++column) {
            line += fmt::format(" {:>{}} |", row[column], widths[column]);
            rule += fmt::format(" {:->{}} |", ":", widths[column]);
        }
        fmt::print("{}\n{}", line, &row == &rows.front() ? rule + "\n" : "");
    }
    std::fflush(stdout);
}

RateTable::RateTable(std::string title, std::string unit)
    : title_(std::move(title)), unit_(std::move(unit)) {}

void RateTable::add(std::string name, double work, double seconds) {
    entries_.push_back({std::move(name), seconds, work / seconds});
}

void RateTable::add_baseline(std::string name, double work, double seconds) {
    entries_.push_back({std::move(name), seconds, work / seconds, true});
}

void RateTable::print() const {
    std::vector<Row> rows{{"Run by", "Seconds", unit_ + "/s"}};
    for (const Entry& entry : entries_) {
        rows.push_back({entry.name, fmt::format("{:.3f}", entry.seconds), format_rate(entry.rate)});
    }
    for (const Entry& baseline : entries_) {
        if (!baseline.is_baseline) {
            continue;
        }
        rows[0].push_back("Against " + baseline.name);
        for (std::size_t index = 0; index < entries_.size(); ++index) {
            rows[index + 1].push_back(fmt::format("{:.2f}x", entries_[index].rate / baseline.rate));
        }
    }
    print_table(title_, rows);
}

} // namespace minuend::bench
