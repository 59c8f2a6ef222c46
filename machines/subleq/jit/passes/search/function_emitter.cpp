#include "machines/subleq/jit/passes/search/function_emitter.hpp"

#include "machines/subleq/jit/passes/search/table.hpp"

namespace minuend::subleq::jit {

std::optional<ClosedForm> FunctionEmitter::closed_form_of(const Diagram& function,
                                                          unsigned max_operations) const {
    const std::optional<ClosedForm> form =
        info_.options.closed_forms ? ClosedForm::of(diagrams_, function, order_, info_.host.has_popcount)
                                   : std::nullopt;
    return form && form->operations() <= max_operations ? form : std::nullopt;
}

/// Tests of the sign treat the values at either end of either sign apart. Returns the function without them.
Diagram FunctionEmitter::split_corrections(Form& form) {
    Diagram rest = form.function;
    const unsigned bits = selectors_.front().bits;
    const Word32 top = Word32{1} << (bits - known_.levels - 1);
    const Word32 start = known_.value & static_cast<Word32>(low_bits(bits)) & ~(2 * top - 1);
    for (const Word32 value : {start, start + top - 1, start + top, start + 2 * top - 1}) {
        const Prefix point{value, bits, bits, known_.levels};
        const Diagram simpler =
            selectors_.size() == 1 && info_.options.closed_forms ? outside_of(diagrams_, rest, point) : rest;
        if (diagrams_.size_of(simpler) + 6 <= diagrams_.size_of(rest)) {
            form.corrections.push_back({value, within(diagrams_, rest, point).constant -
                                                   within(diagrams_, simpler, point).constant});
            rest = simpler;
        }
    }
    return rest;
}

/// The sum of what each bit adds while all the others are set.
Diagram FunctionEmitter::linear_part(const Diagram& function) {
    const auto levels = static_cast<unsigned>(order_.size());
    const auto value_without = [&](unsigned cleared) {
        Word32 total = 0;
        for (unsigned id = function.node; id != 0;) {
            const Diagrams::Node& node = diagrams_[id];
            total += node.level == cleared ? 0 : node.weight;
            id = node.level == cleared ? node.if_clear : node.if_set;
        }
        return total;
    };
    Diagram part;
    for (unsigned level = levels; level-- > 0;) {
        part = diagrams_.choose(level, part, {value_without(levels) - value_without(level), part.node});
    }
    return part;
}

void FunctionEmitter::add(const Diagram& function, bool is_word) {
    if (function.is_constant() || std::ranges::count(forms_, function, &Form::function) != 0) {
        return;
    }
    Form& form = forms_.emplace_back(Form{function});
    const Diagram rest = split_corrections(form);
    // A table takes about one instruction for each two bits, and has a long latency.
    const unsigned levels = levels_spanned(diagrams_, {&rest, 1});
    const unsigned table_operations = 3 + levels / 2 + (is_word ? 8 : 0);
    if (const std::optional<ClosedForm> closed = closed_form_of(rest, table_operations)) {
        form.closed = *closed;
        return;
    }
    // The bits below a search are often just kept, and then need no table.
    const Diagram linear = linear_part(rest);
    const std::optional<Diagram> residue = diagrams_.try_add(rest, linear, ~Word32{0});
    const std::optional<ClosedForm> closed =
        residue && levels_spanned(diagrams_, {&*residue, 1}) + 4 <= levels
            ? closed_form_of(linear, table_operations / 2)
            : std::nullopt;
    form.closed = closed.value_or(ClosedForm{});
    form.table = tabulated_.size();
    tabulated_.push_back(closed ? *residue : rest);
}

bool FunctionEmitter::start(Values& values, std::vector<Linear> words, TablePool& pool) {
    words_ = std::move(words);
    std::optional<std::vector<Linear>> loaded = tabulate(diagrams_, tabulated_, order_, words_, values, pool);
    loaded_ = loaded.value_or(std::vector<Linear>{});
    return loaded.has_value();
}

Linear FunctionEmitter::emit(Values& values, const Diagram& function) const {
    if (function.is_constant()) {
        return constant(function.constant);
    }
    const Form& form = *std::ranges::find(forms_, function, &Form::function);
    Linear sum = values.add(form.closed.emit(values, selectors_, words_),
                            form.table ? loaded_[*form.table] : Linear{});
    for (const auto& [value, amount] : form.corrections) {
        sum = values.add(sum, values.make({Value::Kind::at_most, 0, words_.front().plus(-value)}), amount);
    }
    return sum;
}

} // namespace minuend::subleq::jit
