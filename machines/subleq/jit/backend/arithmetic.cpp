#include "machines/subleq/jit/backend/arithmetic.hpp"

#include <algorithm>
#include <bit>

namespace minuend::subleq::jit {

namespace {

bool is_negative(Word32 factor) {
    return static_cast<std::int32_t>(factor) < 0;
}

bool is_one_value(const Linear& form) {
    return form.count == 1 && form.slots[0].factor == 1;
}

} // namespace

Temp Arithmetic::emit(Op op) {
    op.result = out_.temps++;
    out_.ops.push_back(op);
    return op.result;
}

bool Arithmetic::is_computed(const Linear& form) const {
    return (is_one_value(form) && form.constant == 0) ||
           std::ranges::find(forms_, form, &Computed::form) != forms_.end();
}

Temp Arithmetic::compute(const Linear& form) {
    if (form.is_constant()) {
        return emit({.code = Op::Code::constant, .number = form.constant});
    }
    if (is_one_value(form) && form.constant == 0) {
        return compute(form.slots[0].value);
    }
    if (const auto done = std::ranges::find(forms_, form, &Computed::form); done != forms_.end()) {
        return done->temp;
    }
    const Temp temp = build(form);
    forms_.push_back({form, temp});
    return temp;
}

Temp Arithmetic::scaled(Temp temp, Word32 factor) {
    return factor == 1 ? temp : emit({.code = Op::Code::multiply, .a = temp, .number = factor});
}

Temp Arithmetic::build(const Linear& form) {
    if (!is_one_value(form)) {
        const Linear negated = form.times(~Word32{0});
        for (const Computed& done : forms_) {
            if (done.form.differs_by_constant(form)) {
                return emit(
                    {.code = Op::Code::add, .a = done.temp, .number = form.constant - done.form.constant});
            }
            if (done.form == negated) {
                return emit({.code = Op::Code::negate, .a = done.temp});
            }
        }
    }
    // Additions come first, and the constant is folded into one of them.
    Temp total = no_temp;
    Word32 rest = form.constant;
    for (const Term& term : form.terms()) {
        if (is_negative(term.factor)) {
            continue;
        }
        const Temp value = compute(term.value);
        if (total == no_temp) {
            total = term.factor == 2 ? emit({Op::Code::add, value, value, no_temp, std::exchange(rest, 0), 1})
                                     : scaled(value, term.factor);
        } else {
            const bool fits = std::has_single_bit(term.factor) && term.factor <= max_scale_;
            total = emit({Op::Code::add, total, fits ? value : scaled(value, term.factor), no_temp,
                          std::exchange(rest, 0), fits ? term.factor : 1});
        }
    }
    for (const Term& term : form.terms()) {
        if (!is_negative(term.factor)) {
            continue;
        }
        const Temp value = scaled(compute(term.value), -term.factor);
        if (total == no_temp && rest != 0) {
            total = compute(constant(std::exchange(rest, 0)));
        }
        total = total == no_temp ? emit({Op::Code::negate, value}) : emit({Op::Code::subtract, total, value});
    }
    return rest == 0 ? total : emit({.code = Op::Code::add, .a = total, .number = rest});
}

Temp Arithmetic::compute(ValueId id) {
    if (of_value_[id] == no_temp) {
        of_value_[id] = build_value(values_[id]);
    }
    return of_value_[id];
}

Temp Arithmetic::build_value(const Value& value) {
    switch (value.kind) {
    case Value::Kind::input: return emit({.code = Op::Code::read_word, .number = value.number});
    case Value::Kind::temporary: return compute(value.a);
    case Value::Kind::load: return emit({Op::Code::load, index_in(info_.data, value.a)});
    case Value::Kind::at_most:
        return emit({.code = Op::Code::at_most, .a = compute(value.a), .number = value.number});
    case Value::Kind::select:
        return emit({Op::Code::select, compute(value.a), compute(value.b), compute(value.c)});
    case Value::Kind::bits:
        return emit({.code = Op::Code::bits,
                     .a = compute(value.a),
                     .number = value.b.constant,
                     .extra = value.number});
    case Value::Kind::table_load:
        return emit({.code = Op::Code::table_load, .a = sum_of(value.a, value.b), .number = value.number});
    case Value::Kind::bitwise_and: return emit({Op::Code::bitwise_and, compute(value.a), compute(value.b)});
    case Value::Kind::popcount: return emit({Op::Code::popcount, compute(value.a)});
    case Value::Kind::product: break;
    }
    return emit({Op::Code::product, compute(value.a), compute(value.b)});
}

Temp Arithmetic::sum_of(const Linear& a, const Linear& b) {
    if (b == Linear{}) {
        return compute(a);
    }
    const Op sum{Op::Code::add, compute(a), compute(b), no_temp, 0, 1};
    const auto done = std::ranges::find(out_.ops, sum, [](Op op) {
        op.result = no_temp;
        return op;
    });
    return done != out_.ops.end() ? done->result : emit(sum);
}

Temp Arithmetic::index_in(const AddressRange& range, const Linear& address) {
    const Linear offset = address.plus(-range.base);
    if (const auto done = std::ranges::find(indices_, offset, &Computed::form); done != indices_.end()) {
        return done->temp;
    }
    const Temp temp = emit({Op::Code::index, compute(offset)});
    indices_.push_back({offset, temp});
    return temp;
}

} // namespace minuend::subleq::jit
