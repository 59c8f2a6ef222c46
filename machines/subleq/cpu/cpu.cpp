#include "machines/subleq/cpu/cpu.hpp"

#include "core/archive.hpp"

#include <algorithm>
#include <utility>

namespace minuend::subleq {

Cpu::Cpu(const Spec& spec, Board& board) : spec_(spec), board_(board), interrupts_(spec, board) {
    connect();
}

void Cpu::connect() {
    std::uint64_t mapped_words = 0;
    std::optional<Address> last_stored; // The address after it may not fit in 64 bits.
    for (const Bus::Region& region : board_.bus.regions()) {
        mapped_words = region.first + region.words;
        if (region.storage != nullptr) {
            last_stored = (mapped_words << spec_.shape.address_shift) - 1;
        }
    }
    memory_length_ = last_stored ? std::min(*last_stored, unlimited - 1) + 1 : 0;
    last_unwrapped_ = spec_.wrap ? last_stored.value_or(unlimited) : unlimited;
    halt_boundary_ = spec_.halt_pc_from.value_or(unlimited);
    if (spec_.halts_off_end) {
        const Address first_cut =
            memory_length_ < spec_.length() ? 0 : last_stored.value_or(0) - spec_.length() + 2;
        halt_boundary_ = std::min(halt_boundary_, first_cut);
    }
    interrupts_.connect();
    accesses_.resize(spec_.count_accesses ? mapped_words : 0);
}

void Cpu::go_to(Address pc) {
    registers_.halted = registers_.halted || (pc >= halt_boundary_ && has_halt_boundary());
    registers_.pc = pc & spec_.address_mask();
}

Cpu::Tick Cpu::tick() {
    if (between_instructions()) {
        if (registers_.halted) {
            return {.stop = Stop::halted};
        }
        instruction_ = {.pc = registers_.pc};
        checked_ = false;
        cycles_at_start_ = board_.counters.cycles;
        seek_fetch(0);
    }
    Transfer transfer = next_transfer();
    if (const std::optional<Stop> stop = check(transfer)) {
        phase_ = Phase::fetch;
        operand_ = 0;
        board_.counters.cycles = cycles_at_start_;
        return {.stop = stop, .transfer = transfer};
    }
    const unsigned clocks = board_.bus.perform(transfer);
    board_.counters.cycles += clocks;
    accept(transfer.data);
    return {.transfer = transfer, .clocks = clocks, .retired = between_instructions()};
}

std::optional<Stop> Cpu::step() {
    for (;;) {
        const Tick done = tick();
        if (done.stop || done.retired) {
            return done.stop;
        }
    }
}

Transfer Cpu::next_transfer() const {
    const auto& addresses = instruction_.addresses;
    switch (phase_) {
    case Phase::fetch:
    case Phase::late_fetch:
        return {(instruction_.pc + operand_ * spec_.stride()) & spec_.address_mask(), 0, TransferKind::fetch};
    case Phase::pointer: return {addresses[operand_], 0, TransferKind::pointer};
    case Phase::source: return {addresses[spec_.source], 0, TransferKind::source};
    case Phase::target: return {addresses[spec_.target], 0, TransferKind::target};
    case Phase::write: return {addresses[spec_.result], instruction_.result, TransferKind::write};
    case Phase::branch_pointer: return {wrapped(addresses[spec_.branch]), 0, TransferKind::pointer};
    case Phase::save_pc:
        return {interrupts_.saved_pc_address(), next_pc_ & spec_.word_mask(), TransferKind::write};
    case Phase::vector: break;
    }
    return {interrupts_.vector_address(), 0, TransferKind::pointer};
}

/// Takes the data of the transfer that has just ended, and chooses the next one.
void Cpu::accept(Word data) {
    using Form = Instruction::Form;
    Instruction& now = instruction_;
    switch (phase_) {
    case Phase::fetch:
        now.words[operand_] = values_[operand_] = data;
        now.addresses[operand_] = locate(operand_, data);
        return seek_fetch(operand_ + 1);
    case Phase::pointer:
        values_[operand_] = data;
        now.addresses[operand_] = spec_.round(data);
        return seek_pointer(operand_ + 1);
    case Phase::source:
        now.source_value = data;
        if (now.form == Form::subtract) {
            phase_ = shares_source(spec_.target) ? Phase::write : Phase::target;
        } else {
            // Input to the port itself must not become output, so its second transfer is a read.
            now.result = data;
            const bool discards = now.addresses[spec_.target] == now.addresses[spec_.source];
            phase_ = discards ? Phase::target : Phase::write;
        }
        return;
    case Phase::target:
        if (now.form == Form::subtract) {
            now.result = (data - now.source_value) & spec_.word_mask();
            phase_ = Phase::write;
            return;
        }
        if (now.form == Form::exit) {
            registers_.exit_value = now.result = data;
            interrupts_.after_io();
            return retire(now.pc + spec_.length());
        }
        return after_store();
    case Phase::write: return after_store();
    case Phase::late_fetch:
        now.words[operand_] = data;
        now.addresses[operand_] = locate(operand_, data);
        return after_store();
    case Phase::branch_pointer: now.addresses[spec_.branch] = spec_.round(data); return resolve_branch();
    case Phase::save_pc: phase_ = Phase::vector; return;
    case Phase::vector: return retire(spec_.round(data));
    }
}

/// Identical data operands are resolved and read once, as the source.
bool Cpu::shares_source(unsigned operand) const {
    return operand == spec_.target && instruction_.words[spec_.target] == instruction_.words[spec_.source];
}

void Cpu::seek_fetch(unsigned from) {
    operand_ = spec_.late_branch && from == spec_.branch ? from + 1 : from;
    if (operand_ >= spec_.operand_count) {
        seek_pointer(0);
    }
}

void Cpu::seek_pointer(unsigned from) {
    for (operand_ = from; operand_ < spec_.operand_count; ++operand_) {
        if (spec_.is_indirect(instruction_.words[operand_]) && !shares_source(operand_)) {
            phase_ = Phase::pointer;
            return;
        }
    }
    if (shares_source(spec_.target)) {
        values_[spec_.target] = values_[spec_.source];
        instruction_.addresses[spec_.target] = instruction_.addresses[spec_.source];
    }
    classify();
    phase_ = instruction_.form == Instruction::Form::exit ? Phase::target : Phase::source;
}

void Cpu::after_store() {
    if (spec_.late_branch && phase_ != Phase::late_fetch) {
        phase_ = Phase::late_fetch;
        operand_ = spec_.branch;
    } else if (spec_.branch_pointer) {
        phase_ = Phase::branch_pointer;
    } else {
        resolve_branch();
    }
}

void Cpu::resolve_branch() {
    Instruction& now = instruction_;
    const bool subtracts = now.form == Instruction::Form::subtract;
    now.taken = subtracts ? spec_.is_taken(now.result) : spec_.io_branches;
    next_pc_ = now.taken ? now.addresses[spec_.branch] : now.pc + spec_.length();
    if (subtracts) {
        now.interrupted = interrupts_.after_subtraction(now.addresses[spec_.result], now.taken);
    } else {
        interrupts_.after_io();
    }
    if (now.interrupted) {
        phase_ = Phase::save_pc;
    } else {
        retire(next_pc_);
    }
}

void Cpu::retire(Address next) {
    const auto& addresses = instruction_.addresses;
    // Only 64-bit addresses wrap here. A narrower one keeps its carry, and go_to() halts on that.
    const bool runs_off_top = next < instruction_.pc && !instruction_.taken && !instruction_.interrupted;
    registers_.halted =
        std::exchange(board_.cpu_inputs.halt, false) || instruction_.form == Instruction::Form::exit ||
        (runs_off_top && has_halt_boundary()) || (spec_.halts_on_zero_branch && addresses[spec_.branch] == 0);
    go_to(next);
    ++board_.counters.instructions;
    if (spec_.count_accesses) {
        note_accesses();
    }
    phase_ = Phase::fetch;
    operand_ = 0;
}

void Cpu::serialize(Archive& archive) {
    archive(registers_.pc, registers_.halted, registers_.exit_value, accesses_);
    archive.require(registers_.pc % spec_.stride() == 0 && registers_.pc <= spec_.address_mask(), "the PC");

    // Only a debugger that steps by clocks stops inside an instruction.
    bool in_flight = !between_instructions();
    archive(in_flight);
    if (in_flight) {
        serialize_in_flight(archive);
    } else {
        phase_ = Phase::fetch;
        operand_ = 0;
    }

    // The inputs are stored only if they matter, and older snapshots have none.
    CpuInputs& inputs = board_.cpu_inputs;
    if (archive.is_loading() ? archive.has_more() : in_flight || inputs.interrupt || inputs.halt) {
        archive(inputs.interrupt, inputs.halt);
    } else if (archive.is_loading()) {
        inputs.interrupt = false;
        inputs.halt = in_flight && has_used_halting_device();
    }
}

void Cpu::serialize_in_flight(Archive& archive) {
    Instruction& now = instruction_;
    archive(phase_, operand_, checked_, values_, next_pc_, cycles_at_start_, now.pc, now.form, now.words,
            now.addresses, now.source_value, now.result, now.taken, now.interrupted);
    const bool names_operand = phase_ <= Phase::pointer || phase_ == Phase::late_fetch;
    archive.require(phase_ <= (interrupts_.has_vector() ? Phase::vector : Phase::branch_pointer) &&
                        (!names_operand || operand_ < spec_.operand_count),
                    "the instruction in flight");
}

/// Whether the instruction in flight has made a data transfer with a device that is wired to halt.
bool Cpu::has_used_halting_device() const {
    const auto& addresses = instruction_.addresses;
    return std::ranges::any_of(board_.bus.slots(), [&](const Bus::Slot& slot) {
        return slot.halts && ((phase_ > Phase::source && addresses[spec_.source] == slot.at) ||
                              (phase_ > Phase::target && addresses[spec_.target] == slot.at) ||
                              (phase_ > Phase::write && addresses[spec_.result] == slot.at));
    });
}

} // namespace minuend::subleq
