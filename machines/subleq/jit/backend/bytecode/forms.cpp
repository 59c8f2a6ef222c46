#include "machines/subleq/jit/backend/bytecode/forms.hpp"

#include <algorithm>
#include <stdexcept>

namespace minuend::subleq::jit::bytecode {

namespace {

using Code = Instruction::Code;

Instruction copy_of(Slot slot) {
    return {.a = slot, .a_factor = 1};
}

Slot slot_among(const std::vector<std::pair<Linear, Slot>>& known, const Linear& form) {
    const auto found = std::ranges::find(known, form, &std::pair<Linear, Slot>::first);
    return found == known.end() ? zero_slot : found->second;
}

} // namespace

FormEncoder::FormEncoder(const TargetInfo& info, const Block& block, std::vector<Instruction>& code)
    : info_(info), values_(block.values), code_(code), uses_(values_.size()), slots_(values_.size()) {
    block.for_each_form([&](const Linear& form) { count_uses(form); });
    for (ValueId id = values_.size(); id-- > 0;) {
        if (uses_[id] != 0) {
            count_uses(values_[id].a);
            count_uses(values_[id].b);
        }
    }
}

void FormEncoder::count_uses(const Linear& form) {
    for (const Term& term : form.terms()) {
        ++uses_[term.value];
    }
}

Slot FormEncoder::fresh_slot() {
    if (next_slot_ == slot_count) {
        throw std::logic_error("a block has more temps than there are slots");
    }
    return next_slot_++;
}

Instruction FormEncoder::append(Instruction instruction) {
    instruction.result = fresh_slot();
    code_.push_back(instruction);
    return copy_of(instruction.result);
}

Instruction FormEncoder::simplified(const Instruction& instruction, Code most) {
    return instruction.code <= most ? instruction : append(instruction);
}

/// Whether the value can be computed by the one instruction that adds it to a sum.
bool FormEncoder::is_fusable(ValueId id) const {
    const Value::Kind kind = values_[id].kind;
    return uses_[id] == 1 && slots_[id] == zero_slot &&
           (kind == Value::Kind::bits || kind == Value::Kind::table_load || kind == Value::Kind::product ||
            kind == Value::Kind::bitwise_and);
}

Instruction FormEncoder::start_with(const Term& term) {
    Instruction instruction =
        is_fusable(term.value) ? encode_value(values_[term.value]) : copy_of(slot_of(term.value));
    instruction.a_factor = term.factor;
    return instruction;
}

Instruction FormEncoder::prepare(const Linear& form) {
    if (form.count == 1 && form.slots[0].factor == 1 && uses_[form.slots[0].value] == 1 &&
        values_[form.slots[0].value].kind == Value::Kind::temporary) {
        return prepare(values_[form.slots[0].value].a.plus(form.constant));
    }
    // A term that cannot be fused goes first, since any other can take it as its second operand.
    std::array<Term, Linear::max_terms> terms = form.slots;
    std::stable_partition(terms.begin(), terms.begin() + form.count,
                          [&](const Term& term) { return !is_fusable(term.value); });
    Instruction total = form.is_constant() ? Instruction{} : start_with(terms[0]);
    for (unsigned i = 1; i < form.count; ++i) {
        const Instruction before = simplified(total, Code::scale);
        total = start_with(terms[i]);
        total.code = std::max(total.code, Code::sum);
        total.b = before.a;
        total.b_factor = before.a_factor;
    }
    total.constant = form.constant;
    return total;
}

Slot FormEncoder::slot_of(const Linear& form) {
    if (form.count == 1 && form.slots[0].factor == 1 && form.constant == 0) {
        return slot_of(form.slots[0].value);
    }
    if (const Slot known = slot_among(computed_, form); known != zero_slot) {
        return known;
    }
    const Slot slot = append(prepare(form)).a;
    computed_.emplace_back(form, slot);
    return slot;
}

Slot FormEncoder::slot_of(ValueId id) {
    const Value& value = values_[id];
    if (slots_[id] != zero_slot) {
        return slots_[id];
    }
    if (value.kind == Value::Kind::load) {
        return slots_[id] = index_of(value.a) + 1;
    }
    if (const auto pin = value.kind == Value::Kind::input ? info_.pin_of(value.number) : std::nullopt) {
        return slots_[id] = static_cast<Slot>(first_pin_slot + *pin);
    }
    return slots_[id] = append(encode_value(value)).a;
}

Instruction FormEncoder::encode_value(const Value& value) {
    switch (value.kind) {
    case Value::Kind::input: {
        Instruction read{.code = Code::read_word};
        read.set_host_address(info_.storage_of(value.number));
        return read;
    }
    case Value::Kind::temporary: return prepare(value.a);
    case Value::Kind::at_most: {
        Instruction test = as_sum(value.a);
        test.code = Code::at_most;
        test.number = value.number;
        return test;
    }
    case Value::Kind::bits:
        return {.code = Code::bits,
                .small = static_cast<std::uint8_t>(value.number),
                .a = slot_of(value.a),
                .a_factor = 1,
                .number = value.b.constant};
    case Value::Kind::table_load: return encode_table_load(value);
    case Value::Kind::bitwise_and:
        return {.code = Code::bitwise_and, .a = slot_of(value.a), .a_factor = 1, .number = slot_of(value.b)};
    case Value::Kind::product:
        return {.code = Code::product, .a = slot_of(value.a), .a_factor = 1, .number = slot_of(value.b)};
    default: throw std::logic_error("bytecode has no selects or population counts");
    }
}

Instruction FormEncoder::encode_table_load(const Value& value) {
    const Term& first = value.a.slots[0];
    const bool is_field = value.a.count == 1 && value.a.constant == 0 && first.factor == 1 &&
                          values_[first.value].kind == Value::Kind::bits;
    Instruction load = is_field ? encode_value(values_[first.value])
                                : Instruction{.a = slot_of(value.a), .a_factor = 1, .number = ~Word32{0}};
    load.code = Code::table_load;
    load.positives = value.b == Linear{} ? zero_slot : slot_of(value.b);
    load.distance = static_cast<std::int32_t>(value.number);
    return load;
}

Slot FormEncoder::guard_address(const Linear& address, std::uint8_t flags) {
    Instruction load = as_scale(address.plus(-info_.data.base));
    load.code = Code::load;
    load.small = flags;
    load.number = info_.data.words;
    const Slot index = append(load).a;
    fresh_slot();
    guarded_.emplace_back(address, index);
    return index;
}

Slot FormEncoder::index_of(const Linear& address) const {
    const Slot slot = slot_among(guarded_, address);
    if (slot == zero_slot) {
        throw std::logic_error("a computed address is used before its guard");
    }
    return slot;
}

} // namespace minuend::subleq::jit::bytecode
