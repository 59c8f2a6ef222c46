#include "machines/subleq/jit/backend/lowering.hpp"

#include "machines/subleq/jit/backend/arithmetic.hpp"

#include <algorithm>

namespace minuend::subleq::jit {

namespace {

/// The guest word that the block's first select tests, if it tests one.
std::optional<Cell> first_selector(const Block& block) {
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
    Lowering(const Guest& guest, const Block& block, LoweredBlock& out)
        : guest_(guest), block_(block), out_(out), arithmetic_(guest, block.values, out) {}

    void run();

private:
    void emit(const Op& op) { out_.ops.push_back(op); }
    /// A constant needs no register.
    Temp unless_constant(const Linear& form) {
        return form.is_constant() ? no_temp : arithmetic_.compute(form);
    }
    void lower_guard(const Guard& guard);
    void lower_tallies();
    void lower_write(const Write& write);
    void drop_unused();

    const Guest& guest_;
    const Block& block_;
    LoweredBlock& out_;
    Arithmetic arithmetic_;
};

void Lowering::lower_guard(const Guard& guard) {
    using Code = Op::Code;
    const auto check = [&](Code code, Temp temp, Cell number) {
        emit({.code = code, .a = temp, .number = number});
    };
    switch (guard.kind) {
    case Guard::Kind::readable:
    case Guard::Kind::writable: {
        const Temp index = arithmetic_.index_in(guest_.data, guard.value);
        check(Code::check_below, index, guest_.data.words);
        if (const std::uint8_t marks = guest_.marks_that_bar(guard.kind == Guard::Kind::writable);
            marks != 0) {
            check(Code::check_marks, index, marks);
        }
        if (guest_.touched != nullptr) {
            check(Code::check_touched, index, 0);
        }
        return;
    }
    case Guard::Kind::jumpable:
        return check(Code::check_below, arithmetic_.index_in(guest_.code, guard.value), guest_.code.words);
    case Guard::Kind::avoids:
        return check(Code::check_differs, arithmetic_.index_in(guest_.data, guard.value),
                     static_cast<Cell>(guest_.index(guard.number - guest_.data.base)));
    case Guard::Kind::equals: return check(Code::check_equal, arithmetic_.compute(guard.value), guard.number);
    case Guard::Kind::may_arm: return check(Code::check_arming, arithmetic_.compute(guard.value), 0);
    }
}

void Lowering::lower_tallies() {
    std::vector<Tally> tallies = block_.tallies;
    Cell sure = 0;
    const auto tally_below = [&](const Linear& value, Cell bound, Cell weight) {
        emit({.code = Op::Code::tally, .a = arithmetic_.compute(value), .number = bound, .extra = weight});
    };
    for (Tally& tally : tallies) {
        tally.value = tally.value.times(Cell{1} << (32 - guest_.spec.shape.word_bits));
    }
    for (Tally& tally : tallies) {
        const Linear negated = tally.value.times(~Cell{0});
        // A copy goes through a negation. Just one of the pair is positive, unless twice the value is 0.
        for (Tally& other : tallies) {
            const Cell both =
                &other != &tally && other.value == negated ? std::min(tally.weight, other.weight) : 0;
            if (both != 0) {
                tally_below((arithmetic_.is_at_hand(negated) ? negated : tally.value).times(2), 1, -both);
                sure += both;
                tally.weight -= both;
                other.weight -= both;
            }
        }
        if (tally.weight != 0 && arithmetic_.is_at_hand(negated)) {
            tally_below(negated, 0x80000001, -tally.weight);
            sure += tally.weight;
        } else if (tally.weight != 0) {
            tally_below(tally.value.plus(~Cell{0}), 0x7FFFFFFF, tally.weight);
        }
        tally.weight = 0;
    }
    if (const Linear rest = block_.sure_positives.plus(sure); rest != Linear{}) {
        emit({.code = Op::Code::add_positives, .a = unless_constant(rest), .number = rest.constant});
    }
}

void Lowering::lower_write(const Write& write) {
    const Temp temp = unless_constant(write.value);
    // Whatever else needs the old value must have it by now.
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
    for (ValueId id = 0; block_.looks_up && id < block_.values.size(); ++id) {
        if (block_.values[id].kind == Value::Kind::named) { // Stage by stage, so that few values are live.
            arithmetic_.compute(id);
        }
    }
    if (block_.arming) {
        emit({Op::Code::note_arming, arithmetic_.compute(*block_.arming)});
    }
    emit({.code = Op::Code::count, .a = unless_constant(block_.cost), .number = block_.cost.constant});
    lower_tallies();

    for (const Write& write : block_.writes) {
        if (!guest_.pin_of(write.word)) {
            lower_write(write);
        }
    }
    if (!block_.stores.empty()) { // A store may hit a word that the block has read by name.
        for (ValueId id = 0; id < block_.values.size(); ++id) {
            if (block_.values[id].kind == Value::Kind::input &&
                !guest_.is_private(block_.values[id].number)) {
                arithmetic_.compute(id);
            }
        }
    }
    for (const Store& store : block_.stores) {
        emit({Op::Code::store, arithmetic_.index_in(guest_.data, store.address), unless_constant(store.value),
              no_temp, store.value.constant});
    }
    // The tested word goes last: selects on its old value are then done with its register.
    const std::optional<Cell> last = first_selector(block_);
    for (const bool is_last : {false, true}) {
        for (const Write& write : block_.writes) {
            if (const std::optional<unsigned> pin = guest_.pin_of(write.word);
                pin && (write.word == last) == is_last) {
                out_.pinned.push_back({*pin, unless_constant(write.value), write.value.constant});
            }
        }
    }
    if (block_.exit.test != Exit::Test::none) {
        out_.tested = arithmetic_.compute(block_.exit.tested);
    }
    if (block_.exit.computed) {
        out_.computed = arithmetic_.index_in(guest_.code, *block_.exit.computed);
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

void lower(const Guest& guest, const Block& block, LoweredBlock& into) {
    into.ops.clear();
    into.pinned.clear();
    into.tested = into.computed = no_temp;
    into.temps = 0;
    Lowering(guest, block, into).run();
}

} // namespace minuend::subleq::jit
