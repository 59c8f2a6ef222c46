#pragma once

#include "machines/subleq/jit/backend/bytecode/instruction.hpp"

namespace minuend::subleq::jit::bytecode {

/// Turns a block's linear forms into instructions. Each call appends what leads up to the last instruction,
/// and returns that one, which has no result slot yet.
class FormEncoder {
public:
    FormEncoder(const TargetInfo& info, const Block& block, std::vector<Instruction>& code);

    /// A `scale` or a `sum`.
    Instruction as_sum(const Linear& form) { return simplified(prepare(form), Instruction::Code::sum); }
    Instruction as_scale(const Linear& form) { return simplified(prepare(form), Instruction::Code::scale); }
    /// Appends an instruction with a temp for its result, and returns the `scale` that copies that.
    Instruction append(Instruction instruction);

    /// Appends the guard for a computed address, and returns the slot of its index. The next slot gets the
    /// word.
    Slot guard_address(const Linear& address, std::uint8_t flags);
    Slot index_of(const Linear& address) const;
    Slot fresh_slot();

private:
    void count_uses(const Linear& form);
    bool is_fusable(ValueId id) const;
    Instruction prepare(const Linear& form);
    Instruction start_with(const Term& term);
    Instruction simplified(const Instruction& instruction, Instruction::Code most);
    Slot slot_of(const Linear& form);
    Slot slot_of(ValueId id);
    Instruction encode_value(const Value& value);
    Instruction encode_table_load(const Value& value);

    const TargetInfo& info_;
    const Values& values_;
    std::vector<Instruction>& code_;
    std::vector<unsigned> uses_;
    std::vector<Slot> slots_; ///< of each value that has been computed
    std::vector<std::pair<Linear, Slot>> computed_;
    std::vector<std::pair<Linear, Slot>> guarded_;
    Slot next_slot_ = first_pin_slot + pin_slots;
};

} // namespace minuend::subleq::jit::bytecode
