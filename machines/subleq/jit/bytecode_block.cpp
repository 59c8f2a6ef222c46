#include "machines/subleq/jit/bytecode_block.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace minuend::subleq::jit::portable {

namespace {

class BlockEncoder {
public:
    BlockEncoder(const Guest& guest, const LoweredBlock& block, std::vector<Instruction>& code)
        : guest_(guest), block_(block), code_(code), last_uses_(last_uses(block)), slots_(block.temps) {
        inputs_.fill(no_temp);
        for (const Op& op : block.ops) {
            if (const auto pin = op.code == Op::Code::read_word ? guest.pin_of(op.number) : std::nullopt) {
                inputs_[*pin] = op.result;
            }
        }
    }

    BlockTail encode() {
        for (position_ = 0; position_ < block_.ops.size(); ++position_) {
            encode(block_.ops[position_]);
        }
        finish();
        return tail_;
    }

private:
    using Code = Instruction::Code;

    Slot slot_of(Temp temp) const { return temp == no_temp ? zero_slot : slots_[temp]; }

    Slot fresh_slot() {
        if (next_slot_ == slot_count) {
            throw std::logic_error("a block has more temps than there are slots");
        }
        return next_slot_++;
    }

    /// A pinned word's new value goes straight to its slot, once nothing needs the old one.
    Slot define(Temp temp) {
        for (const PinnedResult& result : block_.pinned) {
            const Temp old = inputs_[result.pin];
            if (result.temp == temp && committed_ && (old == no_temp || last_uses_[old] <= position_)) {
                return slots_[temp] = static_cast<Slot>(first_pin_slot + result.pin);
            }
        }
        return slots_[temp] = fresh_slot();
    }

    Instruction& add(Code code, const Op& op) {
        const Slot result = op.result == no_temp ? zero_slot : define(op.result);
        return code_.emplace_back(Instruction{code, 0, result, slot_of(op.a), slot_of(op.b), op.number});
    }

    Cell ram_offset(Cell word) const {
        return static_cast<Cell>(guest_.index(word - guest_.memory.ram.base) *
                                 guest_.spec.shape.word_bytes());
    }

    void encode(const Op& op);
    void encode_index(const Op& op);
    void finish();

    const Guest& guest_;
    const LoweredBlock& block_;
    std::vector<Instruction>& code_;
    std::vector<std::size_t> last_uses_;
    std::vector<Slot> slots_;
    std::array<Temp, pin_slots> inputs_{};
    Slot next_slot_ = first_pin_slot + pin_slots;
    std::size_t position_ = 0;
    bool committed_ = false;
    BlockTail tail_;
};

void BlockEncoder::encode(const Op& op) {
    switch (op.code) {
    case Op::Code::constant: add(Code::sum, op); break;
    case Op::Code::sum: add(Code::sum, op).small = op.b == no_temp ? 0 : std::countr_zero(op.extra); break;
    case Op::Code::subtract: add(Code::subtract, op); break;
    case Op::Code::negate: add(Code::multiply, op).number = ~Cell{0}; break;
    case Op::Code::multiply: add(Code::multiply, op); break;
    case Op::Code::product: add(Code::product, op); break;
    case Op::Code::select: add(Code::select, op).number = slot_of(op.c); break;
    case Op::Code::is_zero: add(Code::is_zero, op); break;
    case Op::Code::index: encode_index(op); break;
    case Op::Code::load: add(Code::load, op); break;
    case Op::Code::bits: add(Code::bits, op).small = op.extra; break;
    case Op::Code::lookup:
        add(Code::lookup, op).distance = static_cast<std::int32_t>(op.number * sizeof(Cell));
        break;
    case Op::Code::read_word:
        if (const std::optional<unsigned> pin = guest_.pin_of(op.number)) {
            slots_[op.result] = static_cast<Slot>(first_pin_slot + *pin);
        } else {
            add(Code::read_word, op).number = ram_offset(op.number);
        }
        break;
    case Op::Code::check_below: add(Code::check_below, op); break;
    case Op::Code::check_marks: add(Code::check_marks, op); break;
    case Op::Code::check_touched: add(Code::check_touched, op); break;
    case Op::Code::check_differs: add(Code::check_differs, op); break;
    case Op::Code::check_equal: add(Code::check_equal, op); break;
    case Op::Code::check_arming: add(Code::check_arming, op); break;
    case Op::Code::commit: committed_ = true; break;
    case Op::Code::write_word:
        add(Code::write_word, op).number = ram_offset(op.number);
        code_.back().distance = op.a == no_temp ? static_cast<std::int32_t>(op.extra) : 0;
        break;
    case Op::Code::store: add(Code::store, op).number = op.b == no_temp ? op.number : 0; break;
    case Op::Code::note_arming: add(Code::note_arming, op); break;
    case Op::Code::tally: add(Code::tally, op).distance = static_cast<std::int32_t>(op.extra); break;
    case Op::Code::add_positives:
        add(Code::add_positives, op).number = op.a == no_temp ? op.number : 0;
        break;
    case Op::Code::count:
        if (op.a == no_temp) {
            tail_.cost = op.number;
        } else {
            add(Code::count, op).number = 0;
        }
        break;
    }
}

/// Takes in the addition of a constant that nearly always comes just before.
void BlockEncoder::encode_index(const Op& op) {
    const Op& before = block_.ops[position_ - 1];
    const bool absorbs = before.result == op.a && before.code == Op::Code::sum && before.b == no_temp &&
                         last_uses_[op.a] == position_;
    if (absorbs) {
        code_.pop_back();
    }
    add(Code::index,
        {.a = absorbs ? before.a : op.a, .number = absorbs ? before.number : 0, .result = op.result})
        .small = guest_.spec.shape.address_shift;
}

void BlockEncoder::finish() {
    const auto is_moved_to = [&](Slot slot) {
        return std::any_of(block_.pinned.begin(), block_.pinned.end(), [&](const PinnedResult& result) {
            return first_pin_slot + result.pin == slot && slot_of(result.temp) != slot;
        });
    };
    // What is still needed from a slot that is about to be overwritten moves out of the way first.
    const auto kept = [&](Temp temp) {
        if (!is_moved_to(slot_of(temp))) {
            return slot_of(temp);
        }
        return code_.emplace_back(Instruction{Code::sum, 0, fresh_slot(), slot_of(temp)}).result;
    };
    tail_.tested = kept(block_.tested);
    tail_.computed = kept(block_.computed);
    std::vector<Instruction> moves;
    for (const PinnedResult& result : block_.pinned) {
        const auto slot = static_cast<Slot>(first_pin_slot + result.pin);
        if (slot_of(result.temp) != slot) {
            moves.push_back({Code::sum, 0, slot, kept(result.temp), zero_slot,
                             result.temp == no_temp ? result.number : 0});
        }
    }
    code_.insert(code_.end(), moves.begin(), moves.end());
}

} // namespace

BlockTail encode_block(const Guest& guest, const LoweredBlock& block, std::vector<Instruction>& code) {
    return BlockEncoder(guest, block, code).encode();
}

} // namespace minuend::subleq::jit::portable
