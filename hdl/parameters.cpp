#include "hdl/parameters.hpp"

#include "core/error.hpp"
#include "hdl/builtin_cores.hpp"

#include <fmt/core.h>

namespace minuend::hdl {

std::optional<std::string> rtl_objection(const Machine& machine) {
    if (builtin_cores().empty()) {
        return "this copy of minuend was built without Verilator (-DMINUEND_RTL=OFF)";
    }
    const auto* subleq_machine = dynamic_cast<const subleq::SubleqMachine*>(&machine);
    if (subleq_machine == nullptr) {
        return fmt::format("the Verilog core is a SUBLEQ CPU, and this one is '{}'",
                           machine.description().cpu.type);
    }
    const subleq::Spec& spec = subleq_machine->spec();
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
    if (const std::optional<std::string> objection = rtl_objection(machine)) {
        throw Error(fmt::format("cannot simulate a core for {}: {}", machine.description().name, *objection));
    }
    return dynamic_cast<subleq::SubleqMachine&>(machine);
}

std::vector<Parameter> core_parameters(const subleq::SubleqMachine& machine) {
    const subleq::Spec& spec = machine.spec();
    const auto number = [](unsigned value) { return std::to_string(value); };
    const auto bit = [](bool value) { return value ? "1'b1" : "1'b0"; };
    const auto word = [&](Word value) { return fmt::format("{}'h{:x}", spec.shape.word_bits, value); };
    const bool can_be_unaligned = spec.shape.address_shift != 0;
    const bool halts_on_pc = machine.cpu().has_halt_boundary();
    return {
        {"WORD_BITS", number(spec.shape.word_bits)},
        {"ADDRESS_SHIFT", number(spec.shape.address_shift)},
        {"SOURCE_SLOT", number(spec.source)},
        {"TARGET_SLOT", number(spec.target)},
        {"BRANCH_SLOT", number(spec.branch)},
        {"INDIRECT", bit(spec.indirect)},
        {"UNALIGNED_FAULTS", bit(can_be_unaligned && spec.unaligned_faults)},
        {"SIGNED_ADDRESSES", bit(can_be_unaligned && spec.signed_addresses)},
        {"HAS_IO", bit(spec.io_port.has_value())},
        {"IO_ADDRESS", word(spec.io_port.value_or(0))},
        {"IO_BRANCHES", bit(spec.io_branches)},
        {"IO_EXITS", bit(spec.io_exits)},
        {"IO_DISCARDS", bit(spec.io_port_discards)},
        {"HALT_ON_ZERO", bit(spec.halts_on_zero_branch)},
        {"HALT_ON_PC", bit(halts_on_pc)},
        {"HALT_FROM", word(halts_on_pc ? machine.cpu().halt_boundary() : 0)},
    };
}

std::string join_parameters(const std::vector<Parameter>& parameters) {
    std::string text;
    for (const Parameter& parameter : parameters) {
        text += fmt::format("{}{}={}", text.empty() ? "" : " ", parameter.name, parameter.value);
    }
    return text;
}

} // namespace minuend::hdl
