#include "machines/subleq/jit/passes/search/summary.hpp"

#include "machines/subleq/jit/passes/search/function_emitter.hpp"
#include "machines/subleq/jit/passes/search/planner.hpp"
#include "machines/subleq/jit/passes/search/special_cases.hpp"

#include <list>

namespace minuend::subleq::jit {

namespace {

constexpr unsigned max_steps_to_improve = 10'000;

/// Turns a search's effects into blocks.
class SummaryBuilder {
public:
    SummaryBuilder(const StepDecoder& decoder, SearchPlan plan, Diagrams diagrams, SearchEffects effects,
                   const Hints& hints, bool has_prologue)
        : decoder_(decoder), plan_(std::move(plan)), diagrams_(std::move(diagrams)) {
        assume_scratch_words(effects, hints);
        const Selector& selector = request_.selectors.front();
        if (has_prologue && decoder.info.options.closed_forms) {
            special_ = special_range(diagrams_, effects.cost, selector.bits);
        }
        if (special_) {
            SearchEffects special = effects;
            special.for_each([&](Diagram& function) { function = within(diagrams_, function, *special_); });
            effects.for_each([&](Diagram& function) {
                function = function.is_constant() ? function : outside_of(diagrams_, function, *special_);
            });
            add_case(std::move(special), *special_);
        }
        add_case(std::move(effects), {});
    }

    /// How many terms of words need tables.
    std::size_t tabulated_words() const { return tabulated_words_; }
    std::optional<SearchSummary> build(TablePool& pool);

private:
    struct Case {
        SearchEffects effects;
        FunctionEmitter functions;
    };

    void assume_scratch_words(SearchEffects& effects, const Hints& hints);
    void add_case(SearchEffects effects, const Prefix& known);
    std::optional<Block> block_of(Case& of, TablePool& pool) const;
    Linear start_value(Values& values, const Assumption& assumption) const;
    Block check_of(const Assumption& assumption) const;

    const StepDecoder& decoder_;
    const std::vector<Word32>& words_ = decoder_.words();
    SearchPlan plan_;
    AutomatonRequest& request_ = plan_.request;
    Diagrams diagrams_;
    std::optional<Prefix> special_;
    std::list<Case> cases_; ///< the special range's first
    std::size_t tabulated_words_ = 0;
};

/// A word that only some paths clear would need a product. It needs none if it is known from the start.
void SummaryBuilder::assume_scratch_words(SearchEffects& effects, const Hints& hints) {
    for (unsigned slot = 0; slot < effects.words.size(); ++slot) {
        const Hint hint = hints.of(words_[slot]);
        const bool is_guess = !hints.is_written(words_[slot]) && decoder_.is_cleared_by_jump(slot);
        if (effects.words[slot][slot].is_constant() || !(hint.is_constant() || is_guess) ||
            std::ranges::count(request_.assumptions, slot, &Assumption::slot) != 0) {
            continue;
        }
        std::vector<SearchEffects::Sum> words = effects.words;
        const auto substitute = [&](SearchEffects::Sum& sum) {
            const std::optional<Diagram> total =
                diagrams_.try_add(sum.back(), std::exchange(sum[slot], {}), hint.constant);
            sum.back() = total.value_or(Diagram{});
            return total.has_value();
        };
        if (std::ranges::all_of(words, substitute)) {
            effects.words = std::move(words);
            request_.assumptions.push_back({slot, {hint.constant, 0}, 0, is_guess});
        }
    }
}

void SummaryBuilder::add_case(SearchEffects effects, const Prefix& known) {
    Case& added = cases_.emplace_back(Case{
        std::move(effects), {decoder_.info, diagrams_, plan_.automaton.order, request_.selectors, known}});
    for (const SearchEffects::Sum& sum : added.effects.words) {
        for (const Diagram& function : sum) {
            added.functions.add(function, true);
        }
    }
    added.functions.add(added.effects.end_pc, true);
    tabulated_words_ = std::max(tabulated_words_, added.functions.tabulated());
    added.functions.add(added.effects.cost, false);
    added.functions.add(added.effects.positives, false);
}

/// The low end of what is assumed.
Linear SummaryBuilder::start_value(Values& values, const Assumption& assumption) const {
    return values.input(words_[request_.selectors.front().slot])
        .times(assumption.factor)
        .plus(assumption.range.low);
}

std::optional<Block> SummaryBuilder::block_of(Case& of, TablePool& pool) const {
    Block block{.pc = request_.pc, .instructions = plan_.automaton.longest_path, .is_summary = true};
    Values& values = block.values;
    std::vector<Linear> selectors;
    for (const Selector& selector : request_.selectors) {
        selectors.push_back(values.input(words_[selector.slot]).plus(-selector.low));
    }
    if (!of.functions.start(values, std::move(selectors), pool)) {
        return std::nullopt;
    }
    const auto emit = [&](const Diagram& function) { return of.functions.emit(values, function); };
    const Automaton::End& end = plan_.automaton.usual_end;
    block.exit = plan_.automaton.has_one_end() ? Exit{.taken = {end.pc}}
                                               : Exit::predicted(emit(of.effects.end_pc), end.pc);
    for (unsigned slot = 0; slot < of.effects.words.size(); ++slot) {
        const SearchEffects::Sum& sum = of.effects.words[slot];
        Linear value = emit(sum.back());
        for (unsigned from = 0; from < of.effects.words.size(); ++from) {
            if (sum[from] != Diagram{}) {
                const Linear factor = emit(sum[from]);
                value = values.add(
                    value, values.make({Value::Kind::product, 0, factor, values.input(words_[from])}));
            }
        }
        const bool is_as_assumed =
            std::ranges::any_of(request_.assumptions, [&](const Assumption& assumption) {
                return assumption.slot == slot && assumption.range.is_single() &&
                       start_value(values, assumption) == value;
            });
        if (decoder_.is_written(slot) && !is_as_assumed && !values.is_input(value, words_[slot])) {
            block.writes.push_back({words_[slot], value});
        }
        if (slot == end.returns_through) {
            block.exit.computed = value;
            block.guards.push_back({Guard::Kind::jumpable, value});
        }
    }
    block.cost = emit(of.effects.cost);
    block.known_positives = emit(of.effects.positives);
    return block;
}

Block SummaryBuilder::check_of(const Assumption& assumption) const {
    Block check{request_.pc};
    const Linear word = check.values.input(words_[assumption.slot]);
    check.exit = {.test = Exit::Test::below,
                  .tested = check.values.subtract(word, start_value(check.values, assumption)),
                  .bound = assumption.range.width + 1};
    return check;
}

std::optional<SearchSummary> SummaryBuilder::build(TablePool& pool) {
    const Selector& first = request_.selectors.front();
    SearchSummary summary{.assumptions = request_.assumptions, .words = words_, .selector_slot = first.slot};
    for (const Selector& selector : request_.selectors) {
        if (selector.bits < 32) {
            summary.checks.push_back(
                check_of({selector.slot, {selector.low, static_cast<Word32>(low_bits(selector.bits))}}));
        }
    }
    for (const Assumption& assumption : request_.assumptions) {
        summary.checks.push_back(check_of(assumption));
        const Range& reach = plan_.automaton.reach[assumption.slot];
        if (assumption.is_guess && reach.low == 0 && reach.width >> 30 == 1) {
            summary.unsigned_sum = words_[assumption.slot];
        }
    }
    if (special_) {
        const auto width = static_cast<Word32>(low_bits(first.bits - special_->levels));
        const Word32 start = special_->value & static_cast<Word32>(low_bits(first.bits)) & ~width;
        summary.range_test = check_of({first.slot, {first.low + start, width}});
    }
    for (Case& each : cases_) {
        std::optional<Block> block = block_of(each, pool);
        if (!block) {
            return std::nullopt;
        }
        summary.cases.push_back(std::move(*block));
    }
    return summary;
}

std::unique_ptr<SummaryBuilder> builder_for(StepDecoder& decoder, Word32 pc, const SearchShape& shape,
                                            const std::vector<Selector>& selectors, const Hints& hints) {
    // A scratch word may have an intricate value where the search ends, and be cleared a little later.
    std::unique_ptr<SummaryBuilder> best;
    for (const bool is_greedy : {false, true}) {
        std::optional<SearchPlan> plan = plan_search(decoder, pc, shape, selectors, hints, is_greedy);
        if (!plan) {
            break;
        }
        const bool is_blocked = plan->automaton.blocked_on != 0;
        Diagrams diagrams;
        if (std::optional<SearchEffects> effects =
                effects_of(plan->automaton, decoder.words().size(), diagrams)) {
            auto builder = std::make_unique<SummaryBuilder>(decoder, std::move(*plan), std::move(diagrams),
                                                            std::move(*effects), hints, shape.has_prologue);
            best = !best || builder->tabulated_words() == 0 ? std::move(builder) : std::move(best);
        }
        if (!is_blocked || shape.has_prologue ||
            (best && (best->tabulated_words() == 0 || decoder.steps_taken > max_steps_to_improve))) {
            break;
        }
    }
    return best;
}

} // namespace

std::optional<SearchSummary> summarise_search(StepDecoder& decoder, Word32 pc, const Hints& hints,
                                              TablePool& pool) {
    const std::optional<SearchShape> shape = probe_search(decoder, pc, hints);
    if (!shape) {
        return std::nullopt;
    }
    for (const std::vector<Selector>& selectors : shape->alternatives) {
        const std::unique_ptr<SummaryBuilder> builder = builder_for(decoder, pc, *shape, selectors, hints);
        // A prologue's few branches cost less than tables for words would.
        if (builder && (!shape->has_prologue || builder->tabulated_words() == 0)) {
            return builder->build(pool);
        }
    }
    return std::nullopt;
}

} // namespace minuend::subleq::jit
