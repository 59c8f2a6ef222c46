#include "hdl/parameters.hpp"

#include "core/error.hpp"
#include "hdl/builtin_cores.hpp"

#include <bit>
#include <fmt/core.h>

namespace minuend::hdl {
namespace {

const char* bit_value(bool value) {
    return value ? "1'b1" : "1'b0";
}

/// As wide as a word, unless it is an address that needs more.
std::string sized_number(const subleq::Spec& spec, Word value) {
    return fmt::format("{}'h{:x}", std::max<unsigned>(spec.shape.word_bits, std::bit_width(value)), value);
}

} // namespace

std::uint64_t Parameter::number() const {
    // A sized number is hexadecimal, or one bit.
    const std::size_t quote = value.find('\'');
    return quote == std::string::npos ? std::stoull(value)
                                      : std::stoull(value.substr(quote + 2), nullptr, 16);
}

std::optional<std::string> core_objection(const Machine& machine) {
    if (builtin_cores().empty()) {
        return "this copy of minuend was built without Verilator (-DMINUEND_RTL=OFF)";
    }
    if (dynamic_cast<const subleq::SubleqMachine*>(&machine) == nullptr) {
        return fmt::format("the Verilog core is a SUBLEQ CPU, and this one is '{}'",
                           machine.description().cpu.type);
    }
    return std::nullopt;
}

std::optional<std::string> rtl_objection(const Machine& machine) {
    if (std::optional<std::string> objection = core_objection(machine)) {
        return objection;
    }
    const subleq::Spec& spec = dynamic_cast<const subleq::SubleqMachine&>(machine).spec();
    const std::pair<bool, const char*> missing_features[] = {
        {spec.operand_count != 3, "a result operand"},
        {spec.relative, "cpu.relative"},
        {spec.wrap, "cpu.wrap"},
        {spec.late_branch, "cpu.late_branch"},
        {spec.branch_pointer, "cpu.branch_pointer"},
    };
    for (const auto& [needed, feature] : missing_features) {
        if (needed) {
            return fmt::format("the Verilog core does not implement {}", feature);
        }
    }
    return std::nullopt;
}

subleq::SubleqMachine& machine_for_core(Machine& machine) {
    if (const std::optional<std::string> objection = core_objection(machine)) {
        throw Error(fmt::format("cannot simulate a core for {}: {}", machine.description().name, *objection));
    }
    return dynamic_cast<subleq::SubleqMachine&>(machine);
}

std::vector<Parameter> core_parameters(const subleq::SubleqMachine& machine) {
    const subleq::Spec& spec = machine.spec();
    const auto word = [&](Word value) { return sized_number(spec, value); };
    const bool can_be_unaligned = spec.shape.address_shift != 0;
    const bool halts_on_pc = machine.cpu().has_halt_boundary();
    return {
        {"WORD_BITS", std::to_string(spec.shape.word_bits)},
        {"ADDRESS_SHIFT", std::to_string(spec.shape.address_shift)},
        {"SOURCE_SLOT", std::to_string(spec.source)},
        {"TARGET_SLOT", std::to_string(spec.target)},
        {"BRANCH_SLOT", std::to_string(spec.branch)},
        {"INDIRECT", bit_value(spec.indirect)},
        {"UNALIGNED_FAULTS", bit_value(can_be_unaligned && spec.unaligned_faults)},
        {"SIGNED_ADDRESSES", bit_value(can_be_unaligned && spec.signed_addresses)},
        {"HAS_IO", bit_value(spec.io_port.has_value())},
        {"IO_ADDRESS", word(spec.io_port.value_or(0))},
        {"IO_BRANCHES", bit_value(spec.io_branches)},
        {"IO_EXITS", bit_value(spec.io_exits)},
        {"IO_DISCARDS", bit_value(spec.io_port_discards)},
        {"HALT_ON_ZERO", bit_value(spec.halts_on_zero_branch)},
        {"HALT_ON_PC", bit_value(halts_on_pc)},
        {"HALT_FROM", word(halts_on_pc ? machine.cpu().halt_boundary() : 0)},
    };
}

std::vector<Parameter> all_parameters(const subleq::SubleqMachine& machine) {
    const subleq::Spec& spec = machine.spec();
    std::vector<Parameter> parameters = core_parameters(machine);
    parameters.insert(parameters.end(),
                      {
                          {"OPERANDS", std::to_string(spec.operand_count)},
                          {"RESULT_SLOT", std::to_string(spec.result)},
                          {"RELATIVE", bit_value(spec.relative)},
                          {"WRAP", bit_value(spec.wrap)},
                          {"WRAP_LENGTH", sized_number(spec, spec.wrap ? machine.cpu().memory_length() : 0)},
                          {"LATE_BRANCH", bit_value(spec.late_branch)},
                          {"BRANCH_POINTER", bit_value(spec.branch_pointer)},
                          {"START_PC", sized_number(spec, spec.start)},
                      });
    return parameters;
}

std::string join_parameters(const std::vector<Parameter>& parameters) {
    std::string text;
    for (const Parameter& parameter : parameters) {
        text += fmt::format("{}{}={}", text.empty() ? "" : " ", parameter.name, parameter.value);
    }
    return text;
}

} // namespace minuend::hdl
