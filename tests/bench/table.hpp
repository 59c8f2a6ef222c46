#pragma once

#include "frontend/terminal/wording.hpp" // format_rate(), for the cells

#include <string>
#include <vector>

namespace minuend::bench {

using Row = std::vector<std::string>;

/// Prints a heading and a Markdown table. The first row is the header; all columns but the first align
/// to the right.
void print_table(const std::string& title, const std::vector<Row>& rows);

/// Several contestants on one workload.
class RateTable {
public:
    /// `unit` names the work, in the plural: "instructions".
    RateTable(std::string title, std::string unit);

    void add(std::string name, double work, double seconds);
    /// Also gives every row a ratio to this one.
    void add_baseline(std::string name, double work, double seconds);
    void print() const;

private:
    struct Entry {
        std::string name;
        double seconds = 0;
        double rate = 0;
        bool is_baseline = false;
    };

    std::string title_;
    std::string unit_;
    std::vector<Entry> entries_;
};

} // namespace minuend::bench
