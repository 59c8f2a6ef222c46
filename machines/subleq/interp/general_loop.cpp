#include "machines/subleq/interp/general_loop.hpp"

#include "core/words.hpp"
#include "devices/timer.hpp"

namespace minuend::subleq {

namespace {

template <typename Cell>
std::uint64_t general_loop(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget) {
    Cpu& cpu = machine.cpu();
    // Copies, since a store of a byte could otherwise be a store to any of them.
    const Spec spec = machine.spec();
    const Span ram = memory.ram;
    const Span snooped = memory.snooped;
    const Address last = cpu.last_unwrapped();
    const Address boundary = cpu.loop_boundary();
    const Address vector = cpu.timer() != nullptr ? cpu.timer()->vector_address() : unlimited;
    const Address scale = sizeof(Cell) >> spec.shape.address_shift;
    const Address mask = spec.address_mask();

    const auto cell = [&](Address address) { return ram.storage + (address - ram.base) * scale; };
    const auto wrapped = [&](Address address) {
        address -= address > last ? last + 1 : 0;
        return address > last ? address % (last + 1) : address;
    };
    const auto signed_of = [](Cell word) {
        return static_cast<Address>(static_cast<std::make_signed_t<Cell>>(word));
    };

    Address pc = cpu.registers().pc;
    std::uint64_t done = 0;
    std::uint64_t shared_reads = 0;
    std::uint64_t positives = 0;
    for (; done < budget && pc < boundary && ram.holds(pc) && ram.holds(pc + spec.length() - 1); ++done) {
        const auto operand = [&](unsigned position) {
            return load_cell<Cell>(cell(pc) + position * sizeof(Cell));
        };
        const auto locate = [&](Cell word) {
            return wrapped(!spec.relative ? word : (pc + (spec.wrap ? word : signed_of(word))) & mask);
        };
        const auto destination = [&](Cell word) {
            return spec.relative ? (pc + signed_of(word)) & mask : word;
        };
        const Cell source_word = operand(spec.source);
        const Cell target_word = operand(spec.target);
        const Cell result_word = operand(spec.result);
        Cell branch_word = operand(spec.branch);
        const Address source = locate(source_word);
        const Address target = locate(target_word);
        const Address result = locate(result_word);
        if (((source_word | target_word | result_word | branch_word) & (spec.stride() - 1)) != 0 ||
            !ram.holds(source) || !ram.holds(target) || !ram.holds(result) || snooped.holds(source) ||
            result == vector) {
            break;
        }
        const auto value = static_cast<Cell>(load_cell<Cell>(cell(target)) - load_cell<Cell>(cell(source)));
        if (spec.late_branch && result == pc + spec.branch * spec.stride()) {
            if ((value & (spec.stride() - 1)) != 0) {
                break;
            }
            branch_word = value;
        }
        Address branch = destination(branch_word);
        if (spec.branch_pointer) {
            const Address pointer = wrapped(branch);
            if (!ram.holds(pointer)) {
                break;
            }
            branch = pointer == result ? value : load_cell<Cell>(cell(pointer));
        }
        if ((branch & (spec.stride() - 1)) != 0 || (branch == 0 && spec.halts_on_zero_branch)) {
            break;
        }
        store_cell<Cell>(cell(result), value);
        const bool positive = static_cast<std::make_signed_t<Cell>>(value) > 0;
        shared_reads += source_word == target_word;
        positives += positive;
        pc = positive ? pc + spec.length() : branch;
    }

    Counters& counters = machine.board().counters;
    counters.instructions += done;
    counters.cycles += (done * (spec.operand_count + 3 + spec.branch_pointer) - shared_reads) * ram.clocks;
    if (Timer* timer = cpu.timer(); timer != nullptr && timer->armed()) {
        timer->skip(timer->counts_all() ? done : positives);
    }
    cpu.go_to(pc);
    return done;
}

} // namespace

std::uint64_t run_general(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget) {
    if (machine.spec().count_accesses) {
        return 0; // Only the whole CPU keeps that count for these machines.
    }
    switch (machine.spec().shape.word_bits) {
    case 8: return general_loop<std::uint8_t>(machine, memory, budget);
    case 16: return general_loop<std::uint16_t>(machine, memory, budget);
    case 32: return general_loop<std::uint32_t>(machine, memory, budget);
    default: return general_loop<std::uint64_t>(machine, memory, budget);
    }
}

} // namespace minuend::subleq
