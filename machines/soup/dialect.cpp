#include "machines/soup/dialect.hpp"

#include "core/description.hpp"
#include "core/error.hpp"
#include "machines/subleq/cpu/spec.hpp"

#include <fmt/core.h>

namespace minuend::soup {
namespace {

void need(const Description& description, bool holds, std::string_view what) {
    if (!holds) {
        throw Error(
            fmt::format("the soup has no kernel for machine '{}': it needs {}", description.name, what));
    }
}

bool is_whole_tape(const Component& device) {
    if (device.type != "ram" || (device.settings.has("at") && device.settings.address("at", 64) != 0)) {
        return false;
    }
    return device.settings.text("size") == "program" || device.settings.size("size").amount == tape_bytes;
}

void check_tape_machine(const Description& description, const subleq::Spec& spec) {
    need(description, spec.shape.word_bits == 8, "8-bit words (cpu.word_bits)");
    need(description, spec.wrap, "addresses that wrap round the tape (cpu.wrap)");
    need(description, spec.late_branch, "the branch operand to be fetched after the store (cpu.late_branch)");
    need(description, spec.start == 0, "execution to begin at 0 (cpu.start)");
    need(description, spec.halts_off_end && !spec.halts_on_zero_branch && !spec.halt_pc_from,
         "a machine that halts off the tape's end and in no other way (cpu.halt)");
    need(description, description.devices.size() == 1 && is_whole_tape(description.devices.front()),
         "a single device: a ram at 0, of size 128 or 'program' (devices)");
}

} // namespace

Dialect dialect_of(const Description& description) {
    need(description, description.cpu.type == "subleq", "a SUBLEQ CPU (cpu.type)");
    const subleq::Spec spec = subleq::read_spec(description.cpu.settings);
    check_tape_machine(description, spec);
    if (spec.relative) {
        need(description, spec.result == 0 && spec.target == 1 && spec.source == 2 && spec.branch == 3,
             "relative operands in the order [result, target, source, branch] (cpu.operands)");
        need(description, !spec.branch_pointer, "a relative branch to be direct (cpu.branch_pointer)");
        return Dialect::relative;
    }
    need(description, spec.operand_count == 3 && spec.target == 0 && spec.source == 1,
         "absolute operands in the order [target, source, branch] (cpu.operands)");
    return spec.branch_pointer ? Dialect::pointer_branch : Dialect::direct_branch;
}

std::string_view machine_of(Dialect dialect) {
    constexpr std::array<std::string_view, 3> names{"subleq", "subleq-cubff", "rsubleq4"};
    return names.at(static_cast<std::size_t>(dialect));
}

} // namespace minuend::soup
