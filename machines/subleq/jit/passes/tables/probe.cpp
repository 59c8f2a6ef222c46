#include "machines/subleq/jit/passes/tables/probe.hpp"

#include <algorithm>
#include <bit>

namespace minuend::subleq::jit {

namespace {

/// With fewer levels, branches or selects are as fast as a table.
constexpr unsigned min_levels = 4;
constexpr unsigned max_probe_instructions = 600;

/// A binary search on one word: comparisons with thresholds whose distance from the first keeps halving.
struct Search {
    unsigned slot = 0;
    Word32 first = 0; ///< the first threshold: smaller values go one way, the rest the other
    bool taken_below = false;
    bool above = false;    ///< the side of `first` that the walk takes
    Word32 first_step = 0; ///< from the first threshold to the second
    Word32 step = 0;
    unsigned levels = 1;
};

/// Follows one path through a candidate tree. Each tested word is given a value next to its first threshold,
/// so that a binary search's later thresholds converge on it.
class Probe {
public:
    Probe(TreeWalker& walker, Word32 pc, std::array<bool, 2> above) : walk_(pc), above_(above) {
        for (unsigned n = 0; n < max_probe_instructions; ++n) {
            walk_.instructions = 0;
            const std::optional<TreeWalker::Next> next = walker.peek(walk_);
            if (!next || (next->branches && !note_branch(next->result))) {
                break;
            }
            walker.advance(walk_, *next, TreeWalker::range_of(next->result, ranges_).sign().value_or(false));
        }
    }

    const Search* search_on(unsigned slot) const {
        const auto found = std::ranges::find(searches, slot, &Search::slot);
        return found == searches.end() ? nullptr : &*found;
    }
    /// Whether the search only adds a constant to the word. Code after the search is not considered.
    bool only_adds_to(unsigned slot) const {
        const TreeWalker::Form& form = last_level_[slot];
        return TreeWalker::sole_word(form) == slot && form[slot] == 1 && form.back() != 0;
    }

    std::vector<Search> searches;
    std::vector<unsigned> tested_sums;

private:
    bool note_branch(const TreeWalker::Form& tested) {
        const std::optional<unsigned> slot = TreeWalker::sole_word(tested);
        if (!slot) {
            return TreeWalker::range_of(tested, ranges_).sign().has_value();
        }
        const bool rises = tested[*slot] == 1;
        if (!rises && tested[*slot] != ~Word32{0}) {
            return false;
        }
        const Word32 threshold = rises ? 1 - tested.back() : tested.back();
        if (const Search* known = search_on(*slot)) {
            return halves(searches[known - searches.data()], threshold);
        }
        if (searches.size() < 2) {
            const bool above = above_[searches.size()];
            searches.push_back({*slot, threshold, rises, above});
            ranges_[*slot] = {threshold - (above ? 0 : 1), 0};
        } else if (ranges_[*slot].width != 0) {
            tested_sums.push_back(*slot);
            ranges_[*slot] = {0, 0};
        }
        return true;
    }

    /// Records a threshold if it continues the binary search; false if it does not.
    bool halves(Search& search, Word32 threshold) {
        const Word32 step = search.above ? threshold - search.first : search.first - threshold;
        if (!std::has_single_bit(step) || step > 1 << 30 || (search.levels > 1 && step != search.step / 2)) {
            return false;
        }
        search.first_step = search.levels == 1 ? step : search.first_step;
        search.step = step;
        ++search.levels;
        if (&search == &searches.front()) {
            last_level_ = walk_.words;
        }
        return true;
    }

    TreeWalker::Walk walk_;
    std::array<TreeWalker::Form, TreeWalker::max_words>
        last_level_{}; ///< the words at the search's last branch
    TreeWalker::Ranges ranges_;
    std::array<bool, 2> above_;
};

std::optional<Selector> selector_of(const Search* below, const Search* above) {
    below = below != nullptr && below->levels >= min_levels ? below : nullptr;
    above = above != nullptr && above->levels >= min_levels ? above : nullptr;
    const Search* either = below != nullptr ? below : above;
    if (either == nullptr) {
        return std::nullopt;
    }
    const unsigned side_bits = std::bit_width(either->first_step);
    const Word32 low = either->first - (below != nullptr ? Word32{1} << side_bits : 0);
    if (below != nullptr && above != nullptr && below->first == above->first &&
        below->first_step == above->first_step) {
        return Selector{either->slot, low, side_bits + 1, std::max(below->levels, above->levels)};
    }
    return Selector{either->slot, low, side_bits, either->levels - 1};
}

} // namespace

bool may_start_tree(const TargetInfo& info, Word32 pc) {
    const Word32 source = info.value_at(*info.memory.span_at(pc), pc + info.spec.source * info.spec.stride());
    const Span* span = info.memory.span_at(source);
    if (info.spec.shape.word_bits != 32 || span == nullptr || !info.is_aligned(source) ||
        info.is_variable(source)) {
        return false;
    }
    constexpr Word32 smallest = (1 << (min_levels - 1)) - 1;
    return info.value_at(*span, source) + smallest - 1 >= 2 * smallest - 1;
}

std::optional<TreeShape> probe_tree(TreeWalker& walker, Word32 pc) {
    const Probe below(walker, pc, {false, false});
    const Probe above(walker, pc, {true, true});
    TreeShape shape;
    const Probe& longer = below.searches.size() > above.searches.size() ? below : above;
    for (const Search& search : longer.searches) {
        const std::optional<Selector> selector =
            selector_of(below.search_on(search.slot), above.search_on(search.slot));
        if (!selector) {
            break;
        }
        if (shape.selectors.empty() && search.first - selector->low != Word32{1} << (selector->bits - 1)) {
            shape.only_when_taken = (selector->low != search.first) == search.taken_below;
        }
        shape.selectors.push_back(*selector);
    }
    if (shape.selectors.empty()) {
        return std::nullopt;
    }
    // Some paths are taken only when the two words' bits differ.
    const Probe mixed(walker, pc, {true, false});
    for (unsigned slot = 0; slot < walker.words().size(); ++slot) {
        const auto is_in = [&](const Probe& probe) {
            return std::ranges::count(probe.tested_sums, slot) != 0;
        };
        if (std::ranges::count(shape.selectors, slot, &Selector::slot) != 0) {
            continue;
        }
        if (shape.selectors.size() == 2 && (is_in(below) || is_in(above) || is_in(mixed))) {
            shape.tested_sums.push_back(slot);
        } else if (below.only_adds_to(slot) || above.only_adds_to(slot) || mixed.only_adds_to(slot)) {
            shape.untested_sums.push_back(slot);
        }
    }
    return shape;
}

} // namespace minuend::subleq::jit
