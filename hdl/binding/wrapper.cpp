#include "hdl/binding/wrapper.hpp"

#include "core/diagnostics.hpp"
#include "hdl/binding/pins.hpp"
#include "hdl/core_sources.hpp"

#include <algorithm>
#include <cstdio>
#include <fmt/format.h>
#include <sstream>

namespace minuend::hdl {
namespace {

std::string word_pin(std::size_t index) {
    return fmt::format("i_pins[{}]", index);
}

std::string bit_pin(std::size_t index) {
    return word_pin(index) + "[0]";
}

/// The first name in single quotes, or nothing.
std::string quoted_name(const std::string& message) {
    const std::size_t start = message.find('\'', message.find(" find ")) + 1;
    return start == 0 ? "" : message.substr(start, message.find('\'', start) - start);
}

} // namespace

Wrapper::Wrapper(const Binding& binding, std::vector<DeclaredPort> ports, const std::vector<Term>& parameters,
                 bool ignores_case)
    : binding_(binding), ports_(std::move(ports)), ignores_case_(ignores_case) {
    collect_drivers();
    check_all_driven();
    const std::size_t read_ports = binding.memory.read_ports.size();
    line(fmt::format("module {} (", module_name));
    line("    input i_clk,");
    // Verilator 5.032 aborts when it traces an array among the top module's ports.
    line("    /* verilator tracing_off */");
    line(fmt::format("    input [63:0] i_pins [{}],", in_pin::read_data(read_ports)));
    line(fmt::format("    output [63:0] o_pins [{}],",
                     out_pin::array_words(read_ports, binding.memory.arrays.size())));
    line("    input i_load, input [31:0] i_load_first, input [63:0] i_load_words [256]);");
    line("/* verilator tracing_on */");
    write_instance(parameters);
    write_inputs();
    write_outputs();
    write_loader();
    line("endmodule");
}

void Wrapper::collect_drivers() {
    for (const Term& tie : binding_.ties) {
        require_input({"tie", tie.key, tie.location}, in_own_case(tie.key));
        drivers_.push_back({&tie, in_own_case(tie.key), "", qualified(tie.text), true});
    }
    add_driver(binding_.clock, "i_clk");
    add_driver(binding_.reset, (binding_.is_reset_low ? "!" : "") + bit_pin(in_pin::reset));
    add_driver(binding_.start, bit_pin(in_pin::start));
    add_driver(binding_.start_pc, word_pin(in_pin::start_pc));
    add_driver(binding_.interrupt, bit_pin(in_pin::interrupt));
    add_driver(binding_.memory.acknowledge, bit_pin(in_pin::acknowledge));
    add_driver(binding_.input.data, word_pin(in_pin::input_data));
    add_driver(binding_.input.valid, bit_pin(in_pin::input_valid));
    add_driver(binding_.output.ready, bit_pin(in_pin::output_ready));
    for (std::size_t i = 0; i < binding_.memory.read_ports.size(); ++i) {
        add_driver(binding_.memory.read_ports[i].data, word_pin(in_pin::read_data(i)));
    }
}

void Wrapper::add_driver(const Term& term, const std::string& value) {
    if (!term) {
        return;
    }
    const bool is_inverted = term.text.starts_with('~') || term.text.starts_with('!');
    const std::string target = in_own_case(term.text.substr(is_inverted ? 1 : 0));
    const std::size_t bracket = std::min(target.find('['), target.size());
    const Driver driver{&term, target.substr(0, bracket), target.substr(bracket),
                        is_inverted ? fmt::format("{{~({})}}", value) : value};
    const bool has_plain_bits =
        driver.bits.empty() || driver.bits.find_first_not_of("[0123456789:") + 1 == driver.bits.size();
    if (!is_identifier(driver.port) || !has_plain_bits) {
        fail_at(term.location,
                fmt::format("{}: expected an input of the core, as in NAME, ~NAME or NAME[3], not '{}'",
                            term.key, term.text));
    }
    require_input(term, driver.port);
    const DeclaredPort& port = *find_port(driver.port);
    const int top_bit = port.low_bit + static_cast<int>(port.bits) - 1;
    int high = top_bit;
    int low = port.low_bit;
    std::sscanf(driver.bits.c_str(), "[%9d:%9d", &high, &low);
    if (high > top_bit || low < port.low_bit || high < low) {
        fail_at(term.location,
                fmt::format("{}: the bits of '{}' are [{}:{}]", term.key, port.name, top_bit, port.low_bit));
    }
    for (const Driver& other : drivers_) {
        const bool overlaps =
            driver.bits.empty() || other.bits == driver.bits || (other.bits.empty() && !other.is_tie);
        if (other.port == driver.port && overlaps) {
            fail_at(term.location, fmt::format("{}: '{}' is already driven by '{}'", term.key, target,
                                               other.is_tie ? "tie" : other.term->key));
        }
    }
    drivers_.push_back(driver);
}

void Wrapper::require_input(const Term& term, const std::string& name) const {
    const DeclaredPort* port = find_port(name);
    if (port == nullptr) {
        fail_at(term.location, fmt::format("{}: {} has no port '{}'{}", term.key, binding_.top.text, name,
                                           port_advice(name)));
    }
    if (port->direction == Direction::output) {
        fail_at(term.location, fmt::format("{}: '{}' is an output of {}, and this must be an input", term.key,
                                           name, binding_.top.text));
    }
}

void Wrapper::check_all_driven() const {
    std::vector<std::string> open;
    for (const DeclaredPort& port : ports_) {
        if (port.direction == Direction::input &&
            std::ranges::count(drivers_, port.name, &Driver::port) == 0) {
            open.push_back(port.name);
        }
    }
    if (!open.empty()) {
        fail_at(binding_.top.location,
                fmt::format("nothing drives the input{} {}; to hold {} low, add 'tie: {{{}: 0}}'",
                            open.size() == 1 ? "" : "s", fmt::join(open, ", "),
                            open.size() == 1 ? "it" : "them", fmt::join(open, ": 0, ")));
    }
}

void Wrapper::write_instance(const std::vector<Term>& parameters) {
    std::vector<std::string> connections;
    for (const DeclaredPort& port : ports_) {
        line(fmt::format("{} [{}:{}] port_{};", port.direction == Direction::inout ? "wire" : "logic",
                         port.low_bit + port.bits - 1, port.low_bit, port.name));
        connections.push_back(fmt::format(".{0}(port_{0})", port.name));
    }
    line(in_own_case(binding_.top.text) + (parameters.empty() ? "" : " #("), &binding_.top);
    for (const Term& parameter : parameters) {
        line(fmt::format("    .{}({}){}", parameter.key, parameter.text,
                         &parameter == &parameters.back() ? ")" : ","),
             &parameter);
    }
    line(fmt::format("core ({});", fmt::join(connections, ", ")));
}

void Wrapper::write_inputs() {
    for (const DeclaredPort& port : ports_) {
        if (port.direction == Direction::input) {
            line(fmt::format("always_comb begin port_{} = 0;", port.name));
        }
        for (const Driver& driver : drivers_) {
            if (driver.port != port.name) {
                continue;
            }
            const std::string target = "port_" + port.name + driver.bits;
            // A data bus that goes both ways belongs to the core while it writes.
            line(port.direction == Direction::input
                     ? fmt::format("    {} = {};", target, driver.value)
                     : fmt::format("assign {} = |({}) ? 'z : {};", target,
                                   qualified(binding_.memory.write_enable.text), driver.value),
                 driver.term);
        }
        if (port.direction == Direction::input) {
            line("end");
        }
    }
}

void Wrapper::write_outputs() {
    const auto assign = [&](std::size_t pin, const char* function, const Term& term,
                            const char* otherwise = "0") {
        line(fmt::format("assign o_pins[{}] = {};", pin,
                         term ? fmt::format("{}({})", function, qualified(term.text)) : otherwise),
             &term);
    };
    const MemoryBinding& memory = binding_.memory;
    assign(out_pin::write_enable, "|", memory.write_enable);
    assign(out_pin::write_address, "$unsigned", memory.write_address);
    assign(out_pin::write_data, "$unsigned", memory.write_data);
    assign(out_pin::request, "|", memory.request);
    assign(out_pin::input_ready, "|", binding_.input.ready);
    assign(out_pin::output_valid, "|", binding_.output.valid);
    assign(out_pin::output_data, "$unsigned", binding_.output.data);
    assign(out_pin::halted, "|", binding_.halted);
    assign(out_pin::pc, "$unsigned", binding_.pc);
    assign(out_pin::write_bits, "$bits", memory.write_data);
    assign(out_pin::input_bits, "$bits", binding_.input.data);
    assign(out_pin::output_bits, "$bits", binding_.output.data);
    for (std::size_t i = 0; i < memory.read_ports.size(); ++i) {
        assign(out_pin::read_address(i), "$unsigned", memory.read_ports[i].address);
        assign(out_pin::read_enable(i), "|", memory.read_ports[i].enable, "1");
    }
}

void Wrapper::write_loader() {
    const MemoryBinding& memory = binding_.memory;
    for (std::size_t i = 0; i < memory.arrays.size(); ++i) {
        const Term& array = memory.arrays[i];
        const std::string name = qualified(array.text);
        line(fmt::format("assign o_pins[{}] = 1 + $high({});",
                         out_pin::array_words(memory.read_ports.size(), i), name),
             &array);
        line(fmt::format("assign o_pins[{0}] = $bits({1}[$low({1})]);",
                         out_pin::array_bits(memory.read_ports.size(), i), name),
             &array);
        line(fmt::format("always @(posedge i_load) for (int i = i_load_first; i < i_load_first + "
                         "$size(i_load_words); i++)"
                         " if (i >= $low({0}) && i <= $high({0})) {0}[i] = i_load_words[i - i_load_first];",
                         name),
             &array);
    }
}

void Wrapper::line(const std::string& text, const Term* origin) {
    text_ += text + '\n';
    ++lines_;
    if (origin != nullptr && *origin) {
        origins_[lines_] = *origin;
    }
}

std::string Wrapper::in_own_case(const std::string& text) const {
    return ignores_case_ ? in_lower_case(text) : text;
}

std::string Wrapper::qualified(const std::string& expression) const {
    const std::string text = in_own_case(expression);
    std::string result;
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t end = std::min(text.find_first_not_of(identifier_characters, at), text.size());
        const std::string word = text.substr(at, std::max<std::size_t>(end - at, 1));
        // After one of these, a word is a member, the digits of a number, or a macro.
        const bool continues =
            at != 0 && std::string_view(".'`").find(text[at - 1]) != std::string_view::npos;
        if (is_identifier(word) && !continues) {
            result += find_port(word) != nullptr ? "port_" : "core.";
        }
        result += word;
        at += word.size();
    }
    return result;
}

const DeclaredPort* Wrapper::find_port(const std::string& name) const {
    const auto found = std::ranges::find(ports_, name, &DeclaredPort::name);
    return found == ports_.end() ? nullptr : &*found;
}

std::string Wrapper::port_advice(const std::string& name) const {
    std::vector<std::string> names(ports_.size());
    std::ranges::transform(ports_, names.begin(), &DeclaredPort::name);
    const std::string nearest = suggestion(name, names);
    return nearest.empty() ? fmt::format("; its ports are {}", fmt::join(names, ", ")) : nearest;
}

void Wrapper::report_errors(const std::string& output) const {
    Diagnostics diagnostics;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> reported;
    const std::string place = fmt::format(" {}:", file_name);
    std::istringstream lines(output);
    for (std::string message; std::getline(lines, message);) {
        const std::size_t at = message.find(place);
        if (!message.starts_with("%Error") || at == std::string::npos) {
            continue;
        }
        const auto origin = origins_.find(std::strtoul(&message[at + place.size()], nullptr, 10));
        if (origin == origins_.end()) {
            continue;
        }
        const Term& term = origin->second;
        if (std::ranges::count(reported, std::pair(term.location.line, term.location.column)) != 0) {
            continue;
        }
        reported.emplace_back(term.location.line, term.location.column);
        std::string cause = message.substr(message.find(": ", at + place.size()) + 2);
        if (const std::string name = quoted_name(cause); cause.starts_with("Can't find") && !name.empty()) {
            const bool is_nested = term.text.find('.' + name) != std::string::npos;
            cause = is_nested ? fmt::format("the core has no signal '{}'", term.text)
                              : fmt::format("{} has no port or signal '{}'{}", binding_.top.text, name,
                                            port_advice(name));
        }
        diagnostics.error(term.location, fmt::format("{}: {}", term.key, cause));
    }
    diagnostics.throw_if_errors();
}

} // namespace minuend::hdl
