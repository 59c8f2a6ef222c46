#include "machines/subleq/jit/cache/summary_cache.hpp"

namespace minuend::subleq::jit {

namespace {

/// Other hints may lead to a summary, so a branch is tried a few times if that is cheap.
constexpr unsigned max_failures = 3;
constexpr unsigned max_steps_to_retry = 6000;
constexpr std::size_t max_summaries_of_search = 8;

/// Whether the hints bear out each assumption, or say nothing of a word whose range was only guessed.
bool suits(const SearchSummary& summary, const Hints& hints) {
    return std::ranges::all_of(summary.assumptions, [&](const Assumption& assumption) {
        const std::optional<Hint> hint =
            hints.relative_to(summary.words[assumption.slot], summary.words[summary.selector_slot]);
        return hint ? hint->factor == assumption.factor && assumption.range.holds(hint->constant)
                    : assumption.is_guess &&
                          !(assumption.range.is_single() && hints.is_written(summary.words[assumption.slot]));
    });
}

} // namespace

bool SummaryCache::is_current(const Entry& entry) const {
    return std::ranges::all_of(entry.dependencies, [&](const auto& dependency) {
        return !info_.is_variable(dependency.first) && value_of(dependency.first) == dependency.second;
    });
}

const SummaryCache::Entry* SummaryCache::derive(Word32 pc, const Hints& hints, Search& search,
                                                Region& region) {
    const auto stride = static_cast<Word32>(info_.spec.stride());
    const std::array instruction{value_of(pc), value_of(pc + stride), value_of(pc + 2 * stride)};
    search.failures = std::exchange(search.instruction, instruction) == instruction ? search.failures : 0;
    if (search.failures >= max_failures) {
        return nullptr;
    }
    StepDecoder decoder(info_);
    std::optional<SearchSummary> summary = summarise_search(decoder, pc, hints, tables_);
    region.walked += decoder.steps_taken;
    if (!summary) {
        search.failures += decoder.steps_taken > max_steps_to_retry ? max_failures : 1;
        return nullptr;
    }
    std::vector<Word32> words = decoder.dependencies();
    std::ranges::sort(words);
    words.erase(std::unique(words.begin(), words.end()), words.end());
    Entry& entry = search.entries.emplace_back(Entry{std::move(*summary)});
    for (const Word32 word : words) {
        entry.dependencies.emplace_back(word, value_of(word));
    }
    summary_bytes_ +=
        words.size() * 2 * sizeof(Word32) + entry.summary.cases.back().values.size() * sizeof(Value);
    ++region.summaries_derived;
    return &entry;
}

const SearchSummary* SummaryCache::find(Word32 pc, const Hints& hints, Region& region) {
    const auto [found, is_new] = searches_.try_emplace(pc);
    summary_bytes_ += is_new ? sizeof(*found) : 0;
    Search& search = found->second;
    search.entries.remove_if([&](const Entry& entry) { return !is_current(entry); });
    const auto suitable =
        std::ranges::find_if(search.entries, [&](const Entry& entry) { return suits(entry.summary, hints); });
    const Entry* entry = suitable != search.entries.end()                  ? &*suitable
                         : search.entries.size() < max_summaries_of_search ? derive(pc, hints, search, region)
                                                                           : nullptr;
    if (entry == nullptr) {
        return nullptr;
    }
    for (const auto& dependency : entry->dependencies) {
        region.dependencies.push_back(dependency.first);
    }
    return &entry->summary;
}

} // namespace minuend::subleq::jit
