#include "machines/subleq/jit/backend/lowering.hpp"

#include "machines/subleq/jit/backend/arithmetic.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// The guest word that the block's first select tests, if it tests one.
std::optional<Word32> first_selector(const Block& block) {
    for (ValueId id = 0; id < block.values.size(); ++id) {
        const Value& value = block.values[id];
        if (value.kind == Value::Kind::select) {
            const Value& tested = block.values[value.a.slots[0].value];
            return tested.kind == Value::Kind::input ? std::optional(tested.number) : std::nullopt;
        }
    }
    return std::nullopt;
}

class Lowering {
public:
    Lowering(const TargetInfo& info, const Block& block, Word32 max_scale, LoweredBlock& out)
        : info_(info), block_(block), out_(out), arithmetic_(info, block.values, max_scale, out) {}

    void run();

private:
    void emit(const Op& op) { out_.ops.push_back(op); }
    /// A constant needs no register.
    Temp unless_constant(const Linear& form) {
        return form.is_constant() ? no_temp : arithmetic_.compute(form);
    }
    void lower_guard(const Guard& guard);
    void lower_positive_counts();
    void lower_write(const Write& write);
    void drop_unused();

    const TargetInfo& info_;
    const Block& block_;
    LoweredBlock& out_;
    Arithmetic arithmetic_;
};

void Lowering::lower_guard(const Guard& guard) {
    using Code = Op::Code;
    const auto check = [&](Code code, Temp temp, Word32 number, Word32 extra = 0) {
        emit({.code = code, .a = temp, .number = number, .extra = extra});
    };
    switch (guard.kind) {
    case Guard::Kind::readable:
    case Guard::Kind::writable: {
        const Temp index = arithmetic_.index_in(info_.data, guard.value);
        check(Code::check_below, index, info_.data.words);
        for (const IndexRange& gap :
             guard.kind == Guard::Kind::writable ? info_.data.write_gaps : info_.data.read_gaps) {
            check(Code::check_outside, index, gap.first, gap.words);
        }
        if (const std::uint8_t flags = info_.forbidden_flags(guard.kind == Guard::Kind::writable);
            flags != 0) {
            check(Code::check_flags, index, flags);
        }
        if (info_.touched != nullptr) {
            check(Code::check_touched, index, 0);
        }
        return;
    }
    case Guard::Kind::jumpable:
        return check(Code::check_below, arithmetic_.index_in(info_.code, guard.value), info_.code.words);
    case Guard::Kind::avoids:
        return check(Code::check_outside, arithmetic_.index_in(info_.data, guard.value),
                     static_cast<Word32>(info_.index(guard.number - info_.data.base)), 1);
    case Guard::Kind::equals: return check(Code::check_equal, arithmetic_.compute(guard.value), guard.number);
    case Guard::Kind::may_arm: return check(Code::check_arming, arithmetic_.compute(guard.value), 0);
    }
}

void Lowering::lower_positive_counts() {
    std::vector<PositiveCount> positive_counts = block_.positive_counts;
    if (info_.host.has_vectors && info_.options.vectors && info_.spec.shape.word_bits == 32) {
        constexpr std::size_t least_multiples = 4;
        for (Multiples& set : take_multiples(positive_counts, least_multiples)) {
            emit({.code = Op::Code::count_multiples,
                  .a = arithmetic_.compute(set.base),
                  .number = static_cast<Word32>(out_.factors.size())});
            out_.factors.push_back(std::move(set.factors));
        }
    }
    Word32 sure = 0;
    const auto count_if_below = [&](const Linear& value, Word32 bound, Word32 weight) {
        emit({.code = Op::Code::count_positive,
              .a = arithmetic_.compute(value),
              .number = bound,
              .extra = weight});
    };
    for (PositiveCount& positive : positive_counts) {
        positive.value = positive.value.times(Word32{1} << (32 - info_.spec.shape.word_bits));
    }
    for (PositiveCount& positive : positive_counts) {
        const Linear negated = positive.value.times(~Word32{0});
        // A copy computes both x and -x. Exactly one of them is positive, unless 2x is 0.
        for (PositiveCount& other : positive_counts) {
            const Word32 both =
                &other != &positive && other.value == negated ? std::min(positive.weight, other.weight) : 0;
            if (both != 0) {
                count_if_below((arithmetic_.is_computed(negated) ? negated : positive.value).times(2), 1,
                               -both);
                sure += both;
                positive.weight -= both;
                other.weight -= both;
            }
        }
        if (positive.weight != 0 && arithmetic_.is_computed(negated)) {
            count_if_below(negated, 0x80000001, -positive.weight);
            sure += positive.weight;
        } else if (positive.weight != 0) {
            count_if_below(positive.value.plus(~Word32{0}), 0x7FFFFFFF, positive.weight);
        }
        positive.weight = 0;
    }
    if (const Linear rest = block_.known_positives.plus(sure); rest != Linear{}) {
        emit({.code = Op::Code::add_positives, .a = unless_constant(rest), .number = rest.constant});
    }
}

void Lowering::lower_write(const Write& write) {
    const Temp temp = unless_constant(write.value);
    // The old value is loaded before it is overwritten, in case a later operation needs it.
    for (ValueId id = 0; id < block_.values.size(); ++id) {
        if (block_.values[id].kind == Value::Kind::input && block_.values[id].number == write.word) {
            arithmetic_.compute(id);
        }
    }
    emit({.code = Op::Code::write_word, .a = temp, .number = write.word, .extra = write.value.constant});
}

void Lowering::run() {
    for (const Guard& guard : block_.guards) {
        lower_guard(guard);
    }
    for (ValueId id = 0; id < block_.values.size(); ++id) {
        if (block_.values[id].kind == Value::Kind::load) {
            arithmetic_.compute(id);
        }
    }
    emit({Op::Code::commit});
    for (ValueId id = 0; block_.is_summary && id < block_.values.size(); ++id) {
        if (block_.values[id].kind ==
            Value::Kind::temporary) { // Stage by stage, so that few values are live.
            arithmetic_.compute(id);
        }
    }
    if (block_.arming) {
        emit({Op::Code::note_arming, arithmetic_.compute(*block_.arming)});
    }
    emit({.code = Op::Code::count, .a = unless_constant(block_.cost), .number = block_.cost.constant});
    lower_positive_counts();
    for (const Linear& output : block_.outputs) {
        emit({.code = Op::Code::output, .a = unless_constant(output), .number = output.constant});
    }

    for (const Write& write : block_.writes) {
        if (!info_.pin_of(write.word)) {
            lower_write(write);
        }
    }
    if (!block_.stores.empty()) { // A store may alias an input, so inputs are loaded first.
        for (ValueId id = 0; id < block_.values.size(); ++id) {
            if (block_.values[id].kind == Value::Kind::input && !info_.is_private(block_.values[id].number)) {
                arithmetic_.compute(id);
            }
        }
    }
    for (const Store& store : block_.stores) {
        emit({Op::Code::store, arithmetic_.index_in(info_.data, store.address), unless_constant(store.value),
              no_temp, store.value.constant});
    }
    // The tested word is written last, so that the selects on its old value no longer need its register.
    const std::optional<Word32> last = first_selector(block_);
    for (const bool is_last : {false, true}) {
        for (const Write& write : block_.writes) {
            if (const std::optional<unsigned> pin = info_.pin_of(write.word);
                pin && (write.word == last) == is_last) {
                out_.pinned.push_back({*pin, unless_constant(write.value), write.value.constant});
            }
        }
    }
    if (block_.exit.test != Exit::Test::none) {
        out_.tested = arithmetic_.compute(block_.exit.tested);
    }
    if (block_.exit.computed) {
        out_.computed = arithmetic_.index_in(info_.code, *block_.exit.computed);
    }
    drop_unused();
}

void Lowering::drop_unused() {
    std::vector<bool> used(out_.temps);
    const auto use = [&](Temp temp) {
        if (temp != no_temp) {
            used[temp] = true;
        }
    };
    use(out_.tested);
    use(out_.computed);
    for (const PinnedResult& result : out_.pinned) {
        use(result.temp);
    }
    const auto is_needed = [&](const Op& op) { return op.result == no_temp || used[op.result]; };
    for (auto op = out_.ops.rbegin(); op != out_.ops.rend(); ++op) {
        if (is_needed(*op)) {
            use(op->a);
            use(op->b);
            use(op->c);
        }
    }
    std::erase_if(out_.ops, [&](const Op& op) { return !is_needed(op); });
}

} // namespace

std::vector<std::size_t> last_uses(const LoweredBlock& block) {
    std::vector<std::size_t> last(block.temps);
    const auto use = [&](Temp temp, std::size_t position) {
        if (temp != no_temp) {
            last[temp] = position;
        }
    };
    for (std::size_t position = 0; position < block.ops.size(); ++position) {
        for (const Temp operand : {block.ops[position].a, block.ops[position].b, block.ops[position].c}) {
            use(operand, position);
        }
    }
    use(block.tested, block.ops.size());
    use(block.computed, block.ops.size());
    for (const PinnedResult& result : block.pinned) {
        use(result.temp, block.ops.size());
    }
    return last;
}

void lower(const TargetInfo& info, const Block& block, Word32 max_scale, LoweredBlock& into) {
    into.ops.clear();
    into.pinned.clear();
    into.factors.clear();
    into.tested = into.computed = no_temp;
    into.temps = 0;
    Lowering(info, block, max_scale, into).run();
}

} // namespace minuend::subleq::jit
