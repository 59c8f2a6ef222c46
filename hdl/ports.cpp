#include "hdl/ports.hpp"

#include "core/diagnostics.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <fmt/core.h>
#include <sstream>

namespace minuend::hdl {
namespace {

struct PortRule {
    std::string_view name;
    unsigned bits; ///< 0 for a word
    bool required;
};

constexpr PortRule port_rules[] = {
    {"i_clk", 1, true},           {"i_rst", 1, true},          {"i_start_pc", 0, false},
    {"o_wb_cyc", 1, true},        {"o_wb_stb", 1, true},       {"o_wb_we", 1, true},
    {"o_wb_adr", 0, true},        {"o_wb_dat", 0, true},       {"i_wb_dat", 0, true},
    {"i_wb_ack", 1, true},        {"i_wb_err", 1, false},      {"o_wb_kind", 3, true},
    {"o_wb_ahead_adr", 0, false}, {"o_wb_ahead_we", 1, false}, {"o_wb_difference", 1, false},
    {"i_irq", 1, false},          {"i_irq_vector", 0, false},  {"i_halt", 1, false},
    {"o_retire", 1, true},        {"o_retire_pc", 0, true},    {"o_retire_next", 0, false},
    {"o_retire_value", 0, false}, {"o_halted", 1, true},       {"o_fault", 1, false},
};

constexpr std::string_view address_ports[] = {"i_start_pc",   "o_wb_adr",    "o_wb_ahead_adr",
                                              "i_irq_vector", "o_retire_pc", "o_retire_next"};

/// Verilator changes a name that is a C++ keyword, or has two underscores in a row.
std::string verilog_name(std::string name) {
    if (constexpr std::string_view keyword_mark = "__SYM__"; name.starts_with(keyword_mark)) {
        name.erase(0, keyword_mark.size());
    }
    for (std::size_t at = name.find("__05F"); at != std::string::npos; at = name.find("__05F", at + 1)) {
        name.replace(at, 5, "_");
    }
    return name;
}

std::string port_problem(const DeclaredPort& port, unsigned word_bits, bool wide_addresses) {
    const bool is_input = port.direction != Direction::output;
    const PortRule* rule = std::ranges::find(port_rules, port.name, &PortRule::name);
    if (rule == std::end(port_rules)) {
        std::vector<std::string> known(std::size(port_rules));
        std::ranges::transform(port_rules, known.begin(), &PortRule::name);
        return is_input ? "nothing drives the input " + port.name + suggestion(port.name, known) : "";
    }
    if (is_input != rule->name.starts_with("i_")) {
        return fmt::format("{} must be an {}", port.name, is_input ? "output" : "input");
    }
    const unsigned bits = rule->bits == 0 ? word_bits : rule->bits;
    const bool may_be_wider =
        wide_addresses && port.bits <= 64 && std::ranges::count(address_ports, port.name) != 0;
    return port.bits == bits || (may_be_wider && port.bits > bits)
               ? ""
               : fmt::format("{} has {} bits, and needs {}", port.name, port.bits, bits);
}

} // namespace

/// Parses declarations such as `VL_OUT16(&o_wb_adr,15,0);`.
std::vector<DeclaredPort> declared_ports(std::string_view header) {
    std::vector<DeclaredPort> ports;
    std::istringstream lines{std::string(header)};
    for (std::string line; std::getline(lines, line);) {
        std::array<char, 16> macro{};
        std::array<char, 256> name{};
        int high = 0;
        int low = 0;
        if (std::sscanf(line.c_str(), " VL_%15[^(](&%255[^,],%d,%d", macro.data(), name.data(), &high,
                        &low) == 4) {
            const std::string_view kind = macro.data();
            const Direction direction = kind.starts_with("INOUT") ? Direction::inout
                                        : kind.starts_with("IN")  ? Direction::input
                                                                  : Direction::output;
            ports.push_back(
                {verilog_name(name.data()), direction, static_cast<unsigned>(high - low + 1), low});
        }
    }
    return ports;
}

void check_ports(const std::vector<DeclaredPort>& ports, unsigned word_bits, bool wide_addresses,
                 std::string_view core_name) {
    std::string problems;
    for (const PortRule& rule : port_rules) {
        if (rule.required && std::ranges::count(ports, rule.name, &DeclaredPort::name) == 0) {
            problems += fmt::format("\n  {} is missing", rule.name);
        }
    }
    for (const DeclaredPort& port : ports) {
        if (const std::string problem = port_problem(port, word_bits, wide_addresses); !problem.empty()) {
            problems += "\n  " + problem;
        }
    }
    if (!problems.empty()) {
        throw Error(
            fmt::format("{}: the ports do not fit a machine with {}-bit words (docs/cosim.md lists them):{}\n"
                        "a core with other ports is attached by a binding (docs/bindings.md)",
                        core_name, word_bits, problems));
    }
}

} // namespace minuend::hdl
