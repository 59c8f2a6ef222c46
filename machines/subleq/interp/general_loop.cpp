#include "machines/subleq/interp/general_loop.hpp"

#include "core/words.hpp"
#include "machines/subleq/cpu/timing.hpp"
#include "machines/subleq/interp/budget.hpp"

namespace minuend::subleq {

namespace {

template <typename GuestWord>
std::uint64_t general_loop(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget) {
    const Cpu& cpu = machine.cpu();
    // Local copies, since the compiler must assume that a byte store can alias the originals.
    const Spec spec = machine.spec();
    const Span ram = memory.ram;
    const Span snooped = memory.snooped;
    const Address last = cpu.last_unwrapped();
    const Address boundary = cpu.loop_boundary();
    const Address vector = timer_state(machine).vector;
    const Address scale = sizeof(GuestWord) >> spec.shape.address_shift;
    const Address mask = spec.address_mask();

    const auto storage_of = [&](Address address) { return ram.storage + (address - ram.base) * scale; };
    const auto wrapped = [&](Address address) {
        address -= address > last ? last + 1 : 0;
        return address > last ? address % (last + 1) : address;
    };
    const auto signed_of = [](GuestWord word) {
        return static_cast<Address>(static_cast<std::make_signed_t<GuestWord>>(word));
    };

    Address pc = cpu.registers().pc;
    std::uint64_t done = 0;
    std::uint64_t shared_reads = 0;
    std::uint64_t positives = 0;
    for (; done < budget && pc < boundary && ram.holds(pc) && ram.holds(pc + spec.length() - 1); ++done) {
        const auto operand = [&](unsigned position) {
            return load_cell<GuestWord>(storage_of(pc) + position * sizeof(GuestWord));
        };
        const auto locate = [&](GuestWord word) {
            return wrapped(!spec.relative ? word : (pc + (spec.wrap ? word : signed_of(word))) & mask);
        };
        const auto destination = [&](GuestWord word) {
            return spec.relative ? (pc + signed_of(word)) & mask : word;
        };
        const GuestWord source_word = operand(spec.source);
        const GuestWord target_word = operand(spec.target);
        const GuestWord result_word = operand(spec.result);
        GuestWord branch_word = operand(spec.branch);
        const Address source = locate(source_word);
        const Address target = locate(target_word);
        const Address result = locate(result_word);
        if (((source_word | target_word | result_word | branch_word) & (spec.stride() - 1)) != 0 ||
            !ram.holds(source) || !ram.holds(target) || !ram.holds(result) || snooped.holds(source) ||
            snooped.holds(result) || result == vector) {
            break;
        }
        const auto value = static_cast<GuestWord>(load_cell<GuestWord>(storage_of(target)) -
                                                  load_cell<GuestWord>(storage_of(source)));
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
            branch = pointer == result ? value : load_cell<GuestWord>(storage_of(pointer));
        }
        if ((branch & (spec.stride() - 1)) != 0 || (branch == 0 && spec.halts_on_zero_branch)) {
            break;
        }
        store_cell<GuestWord>(storage_of(result), value);
        const bool positive = static_cast<std::make_signed_t<GuestWord>>(value) > 0;
        shared_reads += source_word == target_word;
        positives += positive;
        pc = positive ? pc + spec.length() : branch;
    }

    const Timing timing =
        Timing::uniform(spec.operand_count, ram.clocks, ram.clocks, false, spec.branch_pointer);
    const TimerState timer = timer_state(machine);
    const std::uint64_t timer_counts = timer.counts_positives ? positives : done;
    retire(machine, {done, (done - shared_reads) * timing.clocks(false) + shared_reads * timing.clocks(true)},
           timer.is_armed ? timer_counts : 0, pc);
    return done;
}

} // namespace

std::uint64_t run_general(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget) {
    if (machine.spec().count_accesses) {
        return 0; // Only the CPU counts accesses on these machines.
    }
    switch (machine.spec().shape.word_bits) {
    case 8: return general_loop<std::uint8_t>(machine, memory, budget);
    case 16: return general_loop<std::uint16_t>(machine, memory, budget);
    case 32: return general_loop<std::uint32_t>(machine, memory, budget);
    default: return general_loop<std::uint64_t>(machine, memory, budget);
    }
}

} // namespace minuend::subleq
