#include "core/words.hpp"
#include "machines/subleq/cpu/cpu.hpp"

namespace minuend::subleq {

/// Fetches a subtraction whose operands are plain addresses of mapped words. False for any other.
bool Cpu::fetch_plain_instruction() {
    const Bus& bus = board_.bus;
    const Address pc = registers_.pc;
    const Bus::Region* code = bus.region_at(pc);
    const std::uint64_t index = pc >> spec_.shape.address_shift;
    if (code == nullptr || code->storage == nullptr || !code->holds(index + 2)) {
        return false;
    }
    const unsigned bytes = spec_.shape.word_bytes();
    Instruction& now = instruction_ = {.pc = pc};
    for (unsigned i = 0; i < 3; ++i) {
        now.addresses[i] = now.words[i] = load_word(code->storage + (index + i - code->first) * bytes, bytes);
        if ((now.words[i] & (spec_.stride() - 1)) != 0 || now.words[i] == spec_.io_port ||
            (i != spec_.branch && bus.region_at(now.words[i]) == nullptr)) {
            return false;
        }
    }
    cycles_at_start_ = board_.counters.cycles;
    board_.counters.cycles += 3 * (1 + code->wait_states);
    return true;
}

std::optional<Stop> Cpu::quick_step() {
    if (!spec_.is_classic() || !between_instructions() || registers_.halted || !fetch_plain_instruction()) {
        return step();
    }
    Instruction& now = instruction_;
    const Address source = now.addresses[spec_.source];
    const Address target = now.addresses[spec_.target];
    std::optional<Stop> held = check_data(source, TransferKind::source);
    if (held || (target != source && (held = check_data(target, TransferKind::target)))) {
        board_.counters.cycles = cycles_at_start_;
        return held;
    }
    const auto perform = [&](Transfer transfer) {
        board_.counters.cycles += board_.bus.perform(transfer);
        return transfer.data;
    };
    now.source_value = perform({source, 0, TransferKind::source});
    const Word minuend = target == source ? now.source_value : perform({target, 0, TransferKind::target});
    now.result = (minuend - now.source_value) & spec_.word_mask();
    perform({target, now.result, TransferKind::write});
    checked_ = true;
    resolve_branch();
    return between_instructions() ? std::nullopt : step();
}

} // namespace minuend::subleq
