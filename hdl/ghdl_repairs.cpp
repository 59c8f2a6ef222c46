#include "hdl/ghdl_repairs.hpp"

#include "core/error.hpp"
#include "hdl/core_sources.hpp"

#include <fmt/core.h>
#include <map>
#include <sstream>

namespace minuend::hdl {
namespace {

/// The text between two marks, or nothing if the line lacks either.
std::string text_between(const std::string& line, std::string_view before, std::string_view after) {
    const std::size_t start = line.find(before);
    const std::size_t end = start == std::string::npos ? start : line.find(after, start + before.size());
    if (end == std::string::npos) {
        return {};
    }
    const std::size_t first = line.find_first_not_of(' ', start + before.size());
    return line.substr(first, end - first);
}

/// The `when others` value of each selected assignment, by the net that it drives.
std::map<std::string, std::string> selection_defaults(const std::string& netlist) {
    std::map<std::string, std::string> defaults;
    std::istringstream lines(netlist);
    std::string net;
    for (std::string line; std::getline(lines, line);) {
        if (line.starts_with("  with ")) {
            net = text_between(line, " select ", " <=");
        } else if (line.ends_with(" when others;")) {
            defaults[net] = text_between(line, "  ", " when others;");
        }
    }
    return defaults;
}

/// Turns each string of bits into a number.
std::string with_sized_constants(std::string line) {
    for (std::size_t at = line.find('"'); at != std::string::npos; at = line.find('"', at + 1)) {
        const std::size_t end = line.find_first_not_of("01xz", at + 1);
        if (end != std::string::npos && end != at + 1 && line[end] == '"') {
            line.replace(at, end + 1 - at,
                         fmt::format("{}'b{}", end - at - 1, line.substr(at + 1, end - at - 1)));
        }
    }
    return line;
}

/// `value` is a net, a string of bits, a bit, or an aggregate such as `(7 downto 0 => 'x')`.
std::string as_verilog(const std::string& value) {
    if (is_identifier(value) || value.starts_with('"')) {
        return with_sized_constants(value);
    }
    const std::string bit = text_between(value, "'", "'");
    if (bit.size() != 1) {
        throw Error(fmt::format("cannot read the value '{}' in GHDL's netlist", value));
    }
    return '\'' + bit;
}

} // namespace

std::string repair_ghdl_verilog(const std::string& verilog, const std::string& netlist) {
    const std::map<std::string, std::string> defaults = selection_defaults(netlist);
    std::string repaired;
    std::string net; // that the last line of a `case` has assigned; empty after a default
    std::istringstream lines(verilog);
    for (std::string line; std::getline(lines, line);) {
        if (const auto found = defaults.find(net); line.ends_with(" endcase") && found != defaults.end()) {
            repaired += fmt::format("      default: {} <= {};\n", net, as_verilog(found->second));
        }
        net = line.find("default:") == std::string::npos ? text_between(line, ": ", " <=") : "";
        if (const std::size_t shift = line.find(") >> ");
            shift != std::string::npos && line.find("= $signed(") < shift) {
            line.insert(shift + 2, ">");
        }
        repaired += with_sized_constants(line) + '\n';
    }
    return repaired;
}

} // namespace minuend::hdl
