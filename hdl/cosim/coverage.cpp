#include "hdl/cosim/coverage.hpp"

#include "hdl/wiring.hpp"

#include <algorithm>

namespace minuend::hdl {
namespace {

using Form = subleq::Cpu::Instruction::Form;

bool has_gaps(const Bus& bus) {
    std::uint64_t words = 0;
    for (const Bus::Region& region : bus.regions()) {
        words += region.words;
    }
    return words <= low_bits(bus.shape().address_bits) >> bus.shape().address_shift;
}

} // namespace

/// One instruction of the model, with the queries that the cases share.
struct Coverage::Sample : ModelStep {
    const subleq::Spec& spec;
    const Bus& bus;
    const std::set<Address>& written;

    bool subtracts() const { return instruction.form == Form::subtract; }
    bool is_identical() const { return instruction.words[spec.source] == instruction.words[spec.target]; }
    bool is_indirect(unsigned operand) const { return spec.is_indirect(instruction.words[operand]); }
    Address address_of(unsigned operand) const { return instruction.addresses[operand]; }

    /// -1, 0 or 1 for the result of subtracting two different words; otherwise empty.
    std::optional<int> sign() const {
        const int sign = instruction.result == 0 ? 0 : instruction.taken ? -1 : 1;
        return subtracts() && !is_identical() ? std::optional(sign) : std::nullopt;
    }

    bool overflows() const {
        const Word minuend = instruction.result + instruction.source_value;
        const Word sign_changes = (minuend ^ instruction.source_value) & (minuend ^ instruction.result);
        return subtracts() && sign_extend(sign_changes, spec.shape.word_bits) < 0;
    }

    bool any(const auto& holds) const { return std::ranges::any_of(transfers(), holds); }

    bool was_modified() const {
        return any([&](const Transfer& each) {
            return each.kind == TransferKind::fetch && written.contains(each.address);
        });
    }

    bool stores_over(TransferKind kind) const {
        return any(&Transfer::is_write) && any([&](const Transfer& each) {
                   return each.kind == kind && each.address == address_of(spec.result);
               });
    }

    bool accesses(bool (*is_of_kind)(const Bus::Slot&), bool writes) const {
        return any([&](const Transfer& each) {
            const bool is_data = each.kind >= TransferKind::source && each.is_write() == writes;
            const Device* device = is_data ? bus.region_at(each.address)->device : nullptr;
            return device != nullptr && is_of_kind(*bus.slot_of(*device));
        });
    }
};

Coverage::Coverage(const subleq::SubleqMachine& machine) {
    const subleq::Spec& spec = machine.spec();
    const Bus& bus = machine.bus();
    const bool has_input = std::ranges::any_of(bus.slots(), gives_input);
    const bool has_halt_port = std::ranges::any_of(bus.slots(), &Bus::Slot::halts);
    const bool port_to_port_faults = spec.io_port && (!spec.io_port_discards || spec.io_exits);
    using S = const Sample&;
    cases_ = {
        {"positive result", true, [](S s) { return s.sign() == 1; }},
        {"zero result, of different words", true, [](S s) { return s.sign() == 0; }},
        {"negative result", true, [](S s) { return s.sign() == -1; }},
        {"signed overflow", true, [](S s) { return s.overflows(); }},
        {"identical data operands", true, [](S s) { return s.subtracts() && s.is_identical(); }},
        {"self-modified instruction", true, [](S s) { return s.was_modified(); }},
        {"store to its own operand", true, [](S s) { return s.stores_over(TransferKind::fetch); }},
        {"indirect source", spec.indirect, [](S s) { return s.is_indirect(s.spec.source); }},
        {"indirect target", spec.indirect, [](S s) { return s.is_indirect(s.spec.target); }},
        {"indirect branch", spec.indirect, [](S s) { return s.is_indirect(s.spec.branch); }},
        {"store to its own pointer", spec.indirect, [](S s) { return s.stores_over(TransferKind::pointer); }},
        {"input", has_input, [](S s) { return s.accesses(gives_input, false); }},
        {"input as both operands", has_input && (!spec.io_port || spec.io_port_discards),
         [](S s) {
             return s.accesses(gives_input, false) &&
                    s.address_of(s.spec.source) == s.address_of(s.spec.target);
         }},
        {"output", std::ranges::any_of(bus.slots(), takes_output),
         [](S s) { return s.accesses(takes_output, true); }},
        {"interrupt", std::ranges::any_of(bus.slots(), &Bus::Slot::interrupts),
         [](S s) { return s.instruction.interrupted; }},
        {"wait states", true, [](S s) { return s.any([](const auto& each) { return each.clocks > 1; }); }},
        {"halt", spec.halts_on_zero_branch || machine.cpu().halt_boundary() != unlimited || has_halt_port,
         [](S s) { return s.halts && s.instruction.form != Form::exit; }},
        {"exit with a code", spec.io_exits, [](S s) { return s.halts && s.instruction.form == Form::exit; }},
        {"bus error", has_gaps(bus) && !(spec.wrap && spec.halts_off_end), [](S s) { return s.bus_refuses; },
         true},
        {"illegal operand", (spec.unaligned_faults && spec.stride() > 1) || port_to_port_faults,
         [](S s) { return !s.bus_refuses; }, true},
    };
    for (const Case& each : cases_) {
        all_names_.emplace_back(each.name);
    }
    std::erase_if(cases_, [](const Case& each) { return !each.is_possible; });
}

void Coverage::note(const subleq::SubleqMachine& machine, const ModelStep& step) {
    const Sample sample{step, machine.spec(), machine.bus(), written_};
    for (Case& each : cases_) {
        each.was_just_reached = (each.is_fault ? step.faults() : !step.stop) && each.is_reached(sample);
        each.count += each.was_just_reached ? 1 : 0;
    }
    for (const ModelTransfer& transfer : step.transfers()) {
        if (!step.stop && transfer.is_write() && transfer.data != transfer.overwritten &&
            machine.bus().region_at(transfer.address)->writable) {
            written_.insert(transfer.address);
        }
    }
}

} // namespace minuend::hdl
