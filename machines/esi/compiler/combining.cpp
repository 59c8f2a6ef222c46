#include "machines/esi/compiler/combining.hpp"

#include "machines/esi/compiler/liveness.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace minuend::esi::compiler {

namespace {

/// Emitting an operation may add one term, for its routine's result.
bool can_substitute(const Sum& sum, Register source, const Sum& value) {
    const Sum::Term use{source, sum.factor_of(source)};
    // Scaling each of several terms would cost more than scaling their sum.
    return sum.terms().size() + value.terms().size() <= Sum::max_terms &&
           (value.terms().size() <= 1 || !use.is_scaled());
}

/// Substitutes a writer that is a plain sum into the one operand of the reader that uses it.
bool substitute_sum(const Operation& writer, Operation& reader) {
    Sum* user = nullptr;
    for (Sum* operand : {&reader.left, &reader.right, &reader.addend}) {
        if (operand->factor_of(writer.dest) != 0) {
            if (user != nullptr) {
                return false;
            }
            user = operand;
        }
    }
    if (user == nullptr || !can_substitute(*user, writer.dest, writer.addend)) {
        return false;
    }
    *user = user->without(writer.dest) + writer.addend * user->factor_of(writer.dest);
    return true;
}

/// Folds a reader that is a plain sum into the writer's scale and addend.
bool absorb_sum(const Operation& writer, Operation& reader) {
    if (!can_substitute(reader.addend, writer.dest, writer.addend) ||
        (!writer.addend.is_constant() && Sum::Term{0, reader.addend.factor_of(writer.dest)}.is_scaled())) {
        return false;
    }
    Operation merged = writer;
    merged.map_result(reader.addend.factor_of(writer.dest), reader.addend.without(writer.dest));
    merged.dest = reader.dest;
    reader = merged;
    return true;
}

/// Whether `reader` takes the result of the shift `writer` as its left operand, and nowhere else.
bool reads_only_on_left(const Operation& writer, const Operation& reader) {
    return writer.kind == Operation::Kind::shift_right && writer.addend.is_constant() &&
           reader.left.terms().size() == 1 && reader.left.factor_of(writer.dest) != 0 &&
           reader.addend.factor_of(writer.dest) == 0 && reader.right.is_constant();
}

/// ((x >> first) << up) >> second, as one shift of x.
bool merge_shifts(const Operation& writer, Operation& reader) {
    const std::uint32_t factor = reader.left.factor_of(writer.dest);
    if (reader.left.constant + writer.addend.constant * factor != 0 ||
        !std::has_single_bit(writer.scale * factor)) {
        return false;
    }
    const unsigned first = writer.right.constant;
    const unsigned up = std::countr_zero(writer.scale * factor);
    const unsigned second = reader.right.constant;
    if (second < up) {
        return false;
    }
    if (up >= first) {
        if (up > first && writer.left.terms().size() > 1) {
            return false;
        }
        reader.left = writer.left * (1U << (up - first));
        return true;
    }
    // The first shift's sign stays at the top, and a logical second shift would keep copies of it.
    if (first + second - up > 31 || (writer.opcode == Opcode::sra && reader.opcode == Opcode::srl)) {
        return false;
    }
    reader.opcode = writer.opcode;
    reader.left = writer.left;
    reader.right = first + second - up;
    return true;
}

/// Turns a range test of x >> n into a range test of x.
bool compare_unshifted(const Operation& writer, Operation& reader) {
    constexpr std::uint64_t all = 1ULL << 32;
    const unsigned places = writer.right.constant;
    const std::uint64_t step = writer.scale;
    if (reader.condition.relation > Condition::Relation::less_small || !reader.left.is_offset() ||
        reader.right.constant == 0 || writer.opcode != Opcode::srl || step == 0 || step > 1ULL << places) {
        return false;
    }
    std::uint64_t low = -(reader.left.constant + writer.addend.constant);
    std::uint64_t end = low + reader.right.constant;
    const bool wraps = end > all;
    if (wraps) {
        end = std::exchange(low, end - all);
    }
    const auto unshifted = [&](std::uint64_t bound) {
        return std::min((bound + step - 1) / step, all >> places) << places;
    };
    const std::uint64_t count = unshifted(end) - unshifted(low);
    if (count == 0 || count == all) {
        return false;
    }
    reader.condition = {Condition::Relation::below, reader.condition.is_negated != wraps};
    reader.left = writer.left - static_cast<std::uint32_t>(unshifted(low));
    reader.right = static_cast<std::uint32_t>(count);
    return true;
}

bool merge_into(const Operation& writer, Operation& reader) {
    using Kind = Operation::Kind;
    if (writer.kind == Kind::sum) {
        // A return's address must stay in its register.
        return reader.kind != Kind::jump && substitute_sum(writer, reader);
    }
    switch (reader.kind) {
    case Kind::sum: return absorb_sum(writer, reader);
    case Kind::shift_right: return reads_only_on_left(writer, reader) && merge_shifts(writer, reader);
    case Kind::test:
    case Kind::branch: return reads_only_on_left(writer, reader) && compare_unshifted(writer, reader);
    default: return false;
    }
}

/// A forward pass over one block that merges each single-use operation into its reader.
class Combiner {
public:
    explicit Combiner(Operations& operations) : operations_(operations), is_removed_(operations.size()) {
        writers_.fill(none);
    }

    void run(RegisterSet live_out) {
        std::vector<RegisterSet> live_after(operations_.size());
        for (std::size_t i = operations_.size(); i-- > 0;) {
            live_after[i] = live_out;
            is_removed_[i] = is_dead(operations_[i], live_out);
            live_out = live_before(operations_[i], live_out);
        }
        for (int i = 0; i < static_cast<int>(operations_.size()); ++i) {
            if (!is_removed_[i]) {
                visit(i, live_after[i]);
            }
        }
        std::size_t kept = 0;
        for (std::size_t i = 0; i < operations_.size(); ++i) {
            if (!is_removed_[i]) {
                operations_[kept++] = operations_[i];
            }
        }
        operations_.resize(kept);
    }

private:
    static constexpr int none = -1;

    void visit(int index, RegisterSet live_after) {
        Operation& reader = operations_[index];
        RegisterSet candidates = reader.reads() & unread_ & (~live_after | reader.writes());
        while (candidates != 0) {
            const auto source = static_cast<Register>(std::countr_zero(candidates));
            candidates &= candidates - 1;
            const int writer = writers_[source];
            if ((reader.reads() & set_of(source)) != 0 && can_move_down(writer) &&
                merge_into(operations_[writer], reader)) {
                is_removed_[writer] = true;
                unread_ &= ~set_of(source);
                // The reader now reads these registers in the writer's stead, so they are no longer
                // candidates.
                candidates &= ~operations_[writer].reads();
            }
        }
        unread_ = (unread_ & ~reader.reads()) | reader.writes();
        writers_[reader.dest] = index;
        last_effect_ = reader.has_effect() ? index : last_effect_;
    }

    bool can_move_down(int index) const {
        const Operation& writer = operations_[index];
        // A write to SP is never moved, because an interrupt handler may use the stack at any time.
        if (writer.dest == reg::sp || (writer.has_effect() && last_effect_ != index)) {
            return false;
        }
        for (RegisterSet sources = writer.reads(); sources != 0; sources &= sources - 1) {
            if (writers_[std::countr_zero(sources)] > index) {
                return false;
            }
        }
        return true;
    }

    Operations& operations_;
    std::vector<bool> is_removed_;
    std::array<int, reg::count> writers_{}; ///< the latest operation to write each register
    RegisterSet unread_ = 0;                ///< written in this block, and not read since
    int last_effect_ = none;
};

} // namespace

void combine_operations(Operations& operations, RegisterSet live_out) {
    Combiner(operations).run(live_out);
}

} // namespace minuend::esi::compiler
