#include "machines/subleq/cpu/cpu.hpp"

#include <fmt/core.h>

namespace minuend::subleq {

/// The address that an operand word names; for an indirect one, that of its pointer.
Address Cpu::locate(unsigned operand, Word value) const {
    const bool is_branch = operand == spec_.branch;
    Address address = spec_.round(value);
    if (spec_.relative) {
        const bool is_signed = is_branch || !spec_.wrap;
        const Address offset = is_signed ? sign_extend(address, spec_.shape.word_bits) : address;
        address = (instruction_.pc + offset) & spec_.address_mask();
    }
    return is_branch ? address : wrapped(address);
}

Address Cpu::wrapped(Address address) const {
    return address > last_unwrapped_ ? address % memory_length_ : address;
}

void Cpu::classify() {
    using Form = Instruction::Form;
    auto& addresses = instruction_.addresses;
    for (const unsigned operand : {spec_.source, spec_.target, spec_.result}) {
        addresses[operand] = wrapped(addresses[operand]);
    }
    if (addresses[spec_.source] == spec_.io_port) {
        instruction_.form =
            spec_.io_exits && addresses[spec_.branch] == spec_.io_port ? Form::exit : Form::input;
    } else if (addresses[spec_.target] == spec_.io_port) {
        instruction_.form = Form::output;
    }
}

Stop Cpu::fault(std::string cause) {
    fault_cause_ = std::move(cause);
    return Stop::fault;
}

/// Whether the coming transfer may go ahead.
std::optional<Stop> Cpu::check(const Transfer& transfer) {
    if (checked_) {
        return std::nullopt;
    }
    if (phase_ != Phase::fetch && phase_ != Phase::pointer) {
        checked_ = true;
        return check_operands();
    }
    if (transfer.address == spec_.io_port || board_.bus.region_at(transfer.address) == nullptr) {
        return fault(fmt::format("{} at {:#x} is outside memory",
                                 phase_ == Phase::fetch ? "the operand word" : "the pointer",
                                 transfer.address));
    }
    return std::nullopt;
}

std::optional<Stop> Cpu::check_operands() {
    using Form = Instruction::Form;
    const Instruction& now = instruction_;
    const Word inside_word = spec_.unaligned_faults ? spec_.stride() - 1 : 0;
    for (unsigned i = 0; i < spec_.operand_count && inside_word != 0; ++i) {
        const bool is_pointer = spec_.is_indirect(now.words[i]);
        if ((now.words[i] & inside_word & ~Word{is_pointer}) != 0) {
            return fault(fmt::format("the operand {:#x} is unaligned", now.words[i]));
        }
        if (is_pointer && (values_[i] & inside_word) != 0) {
            return fault(fmt::format("the pointer at {:#x} holds the unaligned address {:#x}",
                                     locate(i, now.words[i]), values_[i]));
        }
    }

    const Address source = now.addresses[spec_.source];
    const Address target = now.addresses[spec_.target];
    if (target == spec_.io_port && now.form != Form::output &&
        (now.form == Form::exit || !spec_.io_port_discards)) {
        return fault(fmt::format("the target {:#x} is outside memory", target));
    }
    const std::pair<Address, const char*> data[] = {
        {source, "source"}, {target, "target"}, {now.addresses[spec_.result], "result"}};
    for (const auto& [address, role] : data) {
        if (board_.bus.region_at(address) == nullptr) {
            return fault(fmt::format("the {} {:#x} is outside memory", role, address));
        }
    }
    const Address branch_word = (now.pc + spec_.branch * spec_.stride()) & spec_.address_mask();
    if (spec_.late_branch && board_.bus.region_at(branch_word) == nullptr) {
        return fault(fmt::format("the operand word at {:#x} is outside memory", branch_word));
    }
    if (spec_.branch_pointer && !spec_.late_branch &&
        board_.bus.region_at(wrapped(now.addresses[spec_.branch])) == nullptr) {
        return fault(fmt::format("the pointer at {:#x} is outside memory", now.addresses[spec_.branch]));
    }

    if (now.form == Form::exit) {
        return std::nullopt;
    }
    const std::optional<Stop> held = stop_for(board_.bus.poll(source, TransferKind::source));
    if (held || now.form != Form::subtract || shares_source(spec_.target)) {
        return held;
    }
    return stop_for(board_.bus.poll(target, TransferKind::target));
}

std::optional<Stop> Cpu::stop_for(Readiness readiness) {
    switch (readiness) {
    case Readiness::waiting: return Stop::waiting;
    case Readiness::exhausted: return Stop::input;
    case Readiness::ready: break;
    }
    return std::nullopt;
}

void Cpu::note_accesses() {
    const unsigned shift = spec_.shape.address_shift;
    const auto touch = [&](Address address) { accesses_.touch(address >> shift); };
    const Instruction& now = instruction_;
    const std::uint8_t* const marks = accesses_.marks();
    const std::uint64_t first = now.pc >> shift;
    // Most instructions use no new word. Unless the PC has wrapped, all of their words are in the map.
    if (is_classic_ && !spec_.indirect && now.pc < spec_.address_mask() - spec_.length() &&
        (marks[first] & marks[first + 1] & marks[first + 2] & marks[now.addresses[0] >> shift] &
         marks[now.addresses[1] >> shift]) != 0) {
        return;
    }
    for (unsigned i = 0; i < spec_.operand_count; ++i) {
        touch((now.pc + i * spec_.stride()) & spec_.address_mask());
        if (spec_.is_indirect(now.words[i])) {
            touch(locate(i, now.words[i]));
        }
        if (i != spec_.branch) {
            touch(now.addresses[i]);
        } else if (spec_.branch_pointer) {
            touch(wrapped(locate(i, now.words[i])));
        }
    }
}

} // namespace minuend::subleq
