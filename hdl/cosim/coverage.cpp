#include "hdl/cosim/coverage.hpp"

#include <algorithm>

namespace minuend::hdl {
namespace {

using Form = subleq::Cpu::Instruction::Form;

bool gives_input(const Bus::Slot& slot) {
    return slot.type == "console" || slot.type == "input_port" ||
           (slot.type == "keyboard" && slot.device->words() != 0);
}

bool takes_output(const Bus::Slot& slot) {
    return slot.type == "console" || slot.type == "output_port";
}

bool reaches(const Bus& bus, const Transfer& transfer, bool (*is_of_kind)(const Bus::Slot&)) {
    const Device* device = bus.region_at(transfer.address)->device;
    return device != nullptr && is_of_kind(*bus.slot_of(*device));
}

bool has_gaps(const Bus& bus) {
    std::uint64_t words = 0;
    for (const Bus::Region& region : bus.regions()) {
        words += region.words;
    }
    return words <= low_bits(bus.shape().address_bits) >> bus.shape().address_shift;
}

} // namespace

Coverage::Coverage(const subleq::SubleqMachine& machine) {
    const subleq::Spec& spec = machine.spec();
    const Bus& bus = machine.bus();
    const bool has_input = std::ranges::any_of(bus.slots(), gives_input);
    const bool has_halt_port = std::ranges::any_of(
        bus.slots(), [&](const Bus::Slot& slot) { return machine.cpu().is_halt_port(slot.at); });
    const bool port_to_port_faults = spec.io_port && (!spec.io_port_discards || spec.io_exits);
    cases_[positive] = {"positive result"};
    cases_[zero] = {"zero result, of different words"};
    cases_[negative] = {"negative result"};
    cases_[overflow] = {"signed overflow"};
    cases_[identical] = {"identical data operands"};
    cases_[rewritten] = {"self-modified instruction"};
    cases_[rewrites_itself] = {"store to its own operand"};
    cases_[indirect_source] = {"indirect source", spec.indirect};
    cases_[indirect_target] = {"indirect target", spec.indirect};
    cases_[indirect_branch] = {"indirect branch", spec.indirect};
    cases_[rewrites_pointer] = {"store to its own pointer", spec.indirect};
    cases_[input] = {"input", has_input};
    cases_[input_as_both] = {"input as both operands", has_input && (!spec.io_port || spec.io_port_discards)};
    cases_[output] = {"output", std::ranges::any_of(bus.slots(), takes_output)};
    cases_[interrupt] = {"interrupt", machine.cpu().timer() != nullptr};
    cases_[wait_states] = {"wait states"};
    cases_[halt] = {"halt",
                    spec.halts_on_zero_branch || machine.cpu().halt_boundary() != unlimited || has_halt_port};
    cases_[exit] = {"exit with a code", spec.io_exits};
    cases_[bus_fault] = {"bus error", has_gaps(bus)};
    cases_[operand_fault] = {"illegal operand",
                             (spec.unaligned_faults && spec.stride() > 1) || port_to_port_faults};
}

std::vector<Coverage::Case> Coverage::cases() const {
    std::vector<Case> possible;
    std::ranges::copy_if(cases_, std::back_inserter(possible), &Case::is_possible);
    return possible;
}

void Coverage::note(const subleq::SubleqMachine& machine, const ModelStep& step) {
    if (step.stop) {
        count_if(step.bus_refuses ? bus_fault : operand_fault, step.faults());
        return;
    }
    note_operands(machine.spec(), step);
    note_transfers(machine, step);
    count_if(interrupt, step.instruction.interrupted);
    count_if(step.instruction.form == Form::exit ? exit : halt, step.halts);
}

void Coverage::note_operands(const subleq::Spec& spec, const ModelStep& step) {
    const subleq::Cpu::Instruction& done = step.instruction;
    count_if(indirect_source, spec.is_indirect(done.words[spec.source]));
    count_if(indirect_target, spec.is_indirect(done.words[spec.target]));
    count_if(indirect_branch, spec.is_indirect(done.words[spec.branch]));
    if (done.form != Form::subtract) {
        return;
    }
    const auto is_negative = [&](Word value) { return sign_extend(value, spec.shape.word_bits) < 0; };
    const bool is_identical = done.words[spec.source] == done.words[spec.target];
    const bool minuend_is_negative = is_negative(done.result + done.source_value);
    count_if(identical, is_identical);
    count_if(done.result == 0 ? zero : done.taken ? negative : positive, !is_identical);
    count_if(overflow, minuend_is_negative != is_negative(done.source_value) &&
                           minuend_is_negative != is_negative(done.result));
}

void Coverage::note_transfers(const subleq::SubleqMachine& machine, const ModelStep& step) {
    const subleq::Spec& spec = machine.spec();
    const Address source = step.instruction.addresses[spec.source];
    const Address target = step.instruction.addresses[spec.target];
    const auto any = [&](const auto& holds) { return std::ranges::any_of(step.transfers(), holds); };
    const Bus& bus = machine.bus();
    const bool stores = any([](const Transfer& each) { return each.is_write(); });
    const auto stores_over = [&](TransferKind kind) {
        return stores &&
               any([&](const Transfer& each) { return each.kind == kind && each.address == target; });
    };
    const bool reads_input = any([&](const Transfer& each) {
        return each.kind >= TransferKind::source && !each.is_write() && reaches(bus, each, gives_input);
    });

    count_if(rewritten, any([&](const Transfer& each) {
                 return each.kind == TransferKind::fetch && written_.contains(each.address);
             }));
    count_if(rewrites_itself, stores_over(TransferKind::fetch));
    count_if(rewrites_pointer, stores_over(TransferKind::pointer));
    count_if(input, reads_input);
    count_if(input_as_both, reads_input && source == target);
    count_if(output,
             any([&](const Transfer& each) { return each.is_write() && reaches(bus, each, takes_output); }));
    count_if(wait_states, any([](const ModelTransfer& each) { return each.clocks > 1; }));
    for (const ModelTransfer& transfer : step.transfers()) {
        if (transfer.is_write() && transfer.data != transfer.overwritten &&
            bus.region_at(transfer.address)->writable) {
            written_.insert(transfer.address);
        }
    }
}

} // namespace minuend::hdl
