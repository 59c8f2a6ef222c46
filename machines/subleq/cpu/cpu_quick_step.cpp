#include "core/words.hpp"
#include "machines/subleq/cpu/cpu.hpp"

namespace minuend::subleq {

namespace {

/// A mapped word. Its transfers are those of Bus::perform(), without a search of the regions for each.
template <typename GuestWord>
class BusWord {
public:
    BusWord(Board& board, Address address)
        : board_(board), address_(address), region_(board.bus.region_at(address)),
          index_(address >> board.bus.shape().address_shift) {}

    bool is_mapped() const { return region_ != nullptr; }

    Readiness poll(TransferKind kind) const {
        return is_port() ? region_->device->poll(offset(), kind) : Readiness::ready;
    }

    GuestWord read(TransferKind kind) const {
        if (is_ram()) {
            board_.counters.cycles += 1 + region_->wait_states;
            return load_cell<GuestWord>(storage());
        }
        if (!is_port()) {
            return perform({address_, 0, kind});
        }
        const Word value = region_->device->read(offset(), kind);
        board_.counters.cycles += 1 + region_->wait_states;
        return static_cast<GuestWord>(value);
    }

    void write(GuestWord value) const {
        if (is_ram()) {
            store_cell<GuestWord>(storage(), value);
        } else if (is_port()) {
            region_->device->write(offset(), value);
        } else {
            perform({address_, value, TransferKind::write});
            return;
        }
        board_.counters.cycles += 1 + region_->wait_states;
    }

private:
    bool is_port() const { return region_->storage == nullptr; }
    bool is_ram() const { return region_->device == nullptr && region_->writable; }
    std::uint64_t offset() const { return index_ - region_->device_first; }
    std::uint8_t* storage() const { return region_->storage + (index_ - region_->first) * sizeof(GuestWord); }

    GuestWord perform(Transfer transfer) const {
        board_.counters.cycles += board_.bus.perform(transfer);
        return static_cast<GuestWord>(transfer.data);
    }

    Board& board_;
    Address address_;
    const Bus::Region* region_;
    std::uint64_t index_;
};

} // namespace

/// Leaves to step() an instruction with a pointer, an unaligned or unmapped operand, or the I/O port twice.
template <typename GuestWord>
std::optional<Stop> Cpu::quick_step_with() {
    using Form = Instruction::Form;
    const Address pc = registers_.pc;
    const Bus::Region* code = board_.bus.region_at(pc);
    const std::uint64_t index = pc >> spec_.shape.address_shift;
    if (code == nullptr || code->storage == nullptr || !code->holds(index + 2)) {
        return step();
    }
    const auto operand = [words =
                              code->storage + (index - code->first) * sizeof(GuestWord)](unsigned position) {
        return Word{load_cell<GuestWord>(words + position * sizeof(GuestWord))};
    };
    const Address from = operand(spec_.source);
    const Address to = operand(spec_.target);
    const Address branch = operand(2);
    const Form form = from == spec_.io_port ? Form::input
                      : to == spec_.io_port ? Form::output
                                            : Form::subtract;
    const BusWord<GuestWord> source(board_, from);
    const BusWord<GuestWord> target(board_, to);
    if (((from | to | branch) & (spec_.stride() - 1)) != 0 || !source.is_mapped() || !target.is_mapped() ||
        (form == Form::input && (to == from || branch == from))) {
        return step();
    }

    Instruction& now = instruction_;
    now.pc = pc;
    now.form = form;
    for (unsigned i = 0; i < 3; ++i) {
        now.addresses[i] = now.words[i] = operand(i);
    }
    now.taken = now.interrupted = false;
    cycles_at_start_ = board_.counters.cycles;
    board_.counters.cycles += 3 * (1 + code->wait_states);

    const bool reads_target = form == Form::subtract && to != from;
    Readiness readiness = source.poll(TransferKind::source);
    if (readiness == Readiness::ready && reads_target) {
        readiness = target.poll(TransferKind::target);
    }
    if (readiness != Readiness::ready) {
        board_.counters.cycles = cycles_at_start_;
        return stop_for(readiness);
    }
    const GuestWord subtrahend = source.read(TransferKind::source);
    const GuestWord minuend = reads_target ? target.read(TransferKind::target) : subtrahend;
    const auto result = static_cast<GuestWord>(form == Form::subtract ? minuend - subtrahend : subtrahend);
    now.source_value = subtrahend;
    now.result = result;
    target.write(result);
    checked_ = true;
    resolve_branch();
    return between_instructions() ? std::nullopt : step();
}

// Flattened, because a guest that uses devices often spends its time here.
[[gnu::flatten]] std::optional<Stop> Cpu::quick_step() {
    if (!is_classic_ || !between_instructions() || registers_.halted) {
        return step();
    }
    switch (spec_.shape.word_bits) {
    case 8: return quick_step_with<std::uint8_t>();
    case 16: return quick_step_with<std::uint16_t>();
    case 32: return quick_step_with<std::uint32_t>();
    default: return quick_step_with<std::uint64_t>();
    }
}

} // namespace minuend::subleq
