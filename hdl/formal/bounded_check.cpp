#include "hdl/formal/bounded_check.hpp"

#include "core/error.hpp"
#include "core/io/process.hpp"
#include "hdl/core_builder.hpp"
#include "hdl/core_sources.hpp"
#include "hdl/wiring.hpp"

#include <algorithm>
#include <bit>
#include <cstdio>
#include <fmt/format.h>
#include <sstream>

namespace minuend::hdl {
namespace {

constexpr std::uint64_t formal_reset_clocks = 4;

/// An output of bounded_properties.v, and what it means.
struct Property {
    std::string_view output;
    std::string_view fault;
};

constexpr Property properties[] = {
    {"wrong_handshake", "the core changes a request before it is acknowledged"},
    {"wrong_kind", "the kind does not fit the direction"},
    {"wrong_port_reads", "an instruction does not read the port as often as it should"},
    {"wrong_write_count", "an instruction does not write as often as it should"},
    {"wrong_address", "an instruction writes to the wrong address"},
    {"wrong_data", "an instruction writes the wrong data"},
    {"wrong_report", "o_retire_next or o_retire_value is wrong"},
    {"wrong_pc", "the core has gone on to the wrong instruction"},
    {"wrong_stop", "the core halts or faults too soon"},
    {"wrong_continuation", "the core does not halt"},
};

/// The address of the one device that the properties know.
std::optional<Address> checked_port(const subleq::SubleqMachine& machine) {
    const auto& slots = machine.bus().slots();
    const auto input = std::ranges::find_if(slots, gives_input);
    return machine.spec().io_port || input == slots.end() ? machine.spec().io_port : input->at;
}

std::string overrides_of(const std::vector<Parameter>& parameters) {
    std::string text;
    for (const Parameter& parameter : parameters) {
        text += fmt::format("{}.{}({})", text.empty() ? "#(" : ", ", parameter.name, parameter.value);
    }
    return text.empty() ? text : text + ')';
}

class BoundedCheck {
public:
    BoundedCheck(const subleq::SubleqMachine& machine, CoreRequest request, const Bounds& bounds)
        : machine_(machine), request_(std::move(request)), bounds_(bounds),
          interface_(find_interface(machine, request_)), sources_(request_, {}, work_) {}

    std::optional<Counterexample> run() {
        work_.write("properties.v", SourceText::read("builtin:hdl/formal/bounded_properties.v")->text());
        work_.write("top.v", top_module());
        synthesise();
        if (const std::optional<Finding> finding = search("safety")) {
            return Counterexample{finding->frame - formal_reset_clocks, fault_at(finding->output),
                                  request_.waves ? wave() : ""};
        }
        if (!search("progress")) {
            throw Error(fmt::format(
                "no run of {} clocks retires two instructions, so no branch was checked; give --formal more",
                bounds_.clocks));
        }
        return std::nullopt;
    }

private:
    struct Finding {
        unsigned output = 0;
        unsigned frame = 0;
    };

    bool has(std::string_view port) const {
        return std::ranges::count(interface_.ports, port, &DeclaredPort::name) != 0;
    }

    /// With `wrap`, there is room for the sum of a PC and an offset, and for a sign.
    unsigned address_bits() const {
        const unsigned word_bits = machine_.spec().shape.word_bits;
        return machine_.spec().wrap
                   ? std::max<unsigned>(word_bits, std::bit_width(machine_.cpu().memory_length())) + 2
                   : word_bits;
    }

    std::vector<Parameter> property_parameters() const {
        std::vector<Parameter> parameters = all_parameters(machine_);
        std::erase_if(parameters, [](const Parameter& each) { return each.name == "IO_ADDRESS"; });
        const std::optional<Address> port = checked_port(machine_);
        parameters.insert(parameters.end(), {{"ADDRESS_BITS", std::to_string(address_bits())},
                                             {"MAX_WAITS", std::to_string(bounds_.wait_states)},
                                             {"HAS_PORT", port ? "1" : "0"},
                                             {"PORT", fmt::format("64'd{}", port.value_or(0))},
                                             {"HAS_NEXT", has("o_retire_next") ? "1" : "0"},
                                             {"HAS_VALUE", has("o_retire_value") ? "1" : "0"}});
        return parameters;
    }

    /// Joins the core to the properties. The core's interrupt, error and halt inputs stay low.
    std::string top_module() const {
        const unsigned top_bit = machine_.spec().shape.word_bits - 1;
        std::string text = fmt::format("module bounded_top (input i_clk, any_ack, input [{}:0] any_word, "
                                       "any_input, output retires_twice",
                                       top_bit);
        for (const Property& property : properties) {
            text += fmt::format(", {}", property.output);
        }
        text += ");\n";
        for (const DeclaredPort& port : interface_.ports) {
            const bool is_low =
                port.name == "i_wb_err" || port.name == "i_halt" || port.name.starts_with("i_irq");
            if (port.name != "i_clk") {
                text +=
                    fmt::format("wire [{}:0] {}{};\n", port.bits - 1, port.name,
                                is_low                      ? " = 0"
                                : port.name == "i_start_pc" ? fmt::format(" = 64'd{}", machine_.spec().start)
                                                            : "");
            }
        }
        text += fmt::format("{} {} core (.*);\n", interface_.top, overrides_of(interface_.parameters));
        text += fmt::format("bounded_properties {} properties (", overrides_of(property_parameters()));
        for (const char* port : {"o_wb_adr", "o_retire_pc", "o_retire_next", "o_retire_value", "o_fault"}) {
            text += fmt::format(".{}({{1'b0, {}}}), ", port, has(port) ? port : "1'b0");
        }
        return text + ".*);\nendmodule\n";
    }

    std::string run_program(const std::vector<std::string>& command) const {
        ToolResult result;
        try {
            result = run_tool(command, work_.folder());
        } catch (const Error& error) {
            throw Error(
                fmt::format("a formal check needs Yosys and its ABC (Debian: yosys); {}", error.what()));
        }
        if (!result.succeeded) {
            throw Error(fmt::format("{} failed on {}:\n{}", command.front(), request_.files.front(),
                                    sources_.with_real_names(result.output)));
        }
        return result.output;
    }

    /// Writes two and-inverter graphs: `safety` has the properties as its outputs, and `progress` the cover.
    void synthesise() const {
        std::string includes;
        std::string libraries;
        for (const std::string& folder : sources_.folders()) {
            includes += " -I" + folder;
            libraries += " -libdir " + folder;
        }
        const std::string script[] = {
            "read_verilog -sv -mem2reg properties.v",
            "verilog_defaults -add -sv" + includes,
            fmt::format("read_verilog {} top.v", fmt::join(sources_.files(), " ")),
            "hierarchy -check -top bounded_top" + libraries,
            // A core's own assumptions could hide a fault.
            "proc; chformal -remove; delete t:$print; flatten; memory_collect; memory_map",
            // What is undriven or has no initial value must stay free, and not be optimised to a constant.
            "async2sync; dffunmap; setundef -undriven -anyseq; opt -noff; wreduce",
            "techmap; setundef -anyseq; aigmap; opt_clean; design -save whole",
            "delete -output w:wrong_*; write_aiger -zinit progress.aig; design -load whole",
            "delete -output w:retires_twice; write_aiger -zinit -map safety.map safety.aig",
            request_.waves ? "write_rtlil safety.il" : "",
        };
        run_program({"yosys", "-q", "-p", fmt::to_string(fmt::join(script, "; "))});
    }

    /// The first clock in which an output of a graph can be high.
    std::optional<Finding> search(const std::string& graph) const {
        const std::uint64_t frames = formal_reset_clocks + bounds_.clocks;
        const std::string output = run_program(
            {"yosys-abc", "-c",
             fmt::format("read {0}.aig; strash; dc2; bmc3 -g -F {1}; write_cex -a {0}.aiw", graph, frames)});
        std::istringstream lines(output);
        for (std::string line; std::getline(lines, line);) {
            Finding finding;
            if (std::sscanf(line.c_str(), "Output %u of miter %*s was asserted in frame %u", &finding.output,
                            &finding.frame) == 2) {
                return finding;
            }
            // Only the solver's own verdict on every clock counts as a pass.
            if (line.starts_with(fmt::format("No output asserted in {} frames", frames)) ||
                line.starts_with("Explored all reachable states")) {
                return std::nullopt;
            }
        }
        throw Error(fmt::format("ABC gave no verdict on {}:\n{}", request_.files.front(), output));
    }

    std::string fault_at(unsigned output) const {
        const Source map = SourceText::read(work_.path("safety.map"));
        const Property* property = std::ranges::find_if(properties, [&](const Property& each) {
            return map->text().find(fmt::format("output {} 0 {}\n", output, each.output)) !=
                   std::string_view::npos;
        });
        return std::string(property != std::end(properties) ? property->fault : "a property is broken");
    }

    std::string wave() const {
        run_program({"yosys", "-q", "-p",
                     "read_rtlil safety.il; sim -clock i_clk -r safety.aiw -map safety.map -vcd run.vcd"});
        return std::string(SourceText::read(work_.path("run.vcd"))->text());
    }

    const subleq::SubleqMachine& machine_;
    CoreRequest request_;
    Bounds bounds_;
    CoreInterface interface_;
    WorkFolder work_;
    CoreSources sources_;
};

} // namespace

std::optional<Counterexample> find_counterexample(const subleq::SubleqMachine& machine,
                                                  const CoreRequest& request, const Bounds& bounds) {
    return BoundedCheck(machine, with_default_core(machine, request), bounds).run();
}

} // namespace minuend::hdl
