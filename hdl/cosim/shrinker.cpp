#include "hdl/cosim/shrinker.hpp"

#include <algorithm>

namespace minuend::hdl {
namespace {

class Shrinker {
public:
    Shrinker(Trial trial, const subleq::Spec& spec, const TrialRunner& runner)
        : best_(std::move(trial)), spec_(spec), runner_(runner), start_(spec.start / spec.stride()) {}

    Trial run() {
        attempt([](Trial&) {});
        do {
            improved_ = false;
            simplify_surroundings();
            skip_ahead();
            drop_last_words();
            for (const std::size_t count : {96, 24, 6, 3, 1}) {
                remove_words(count);
            }
            clear_words();
        } while (improved_);
        return best_;
    }

private:
    /// Keeps a change if the trial still fails, no later than it did.
    bool attempt(const std::function<void(Trial&)>& change) {
        Trial candidate = best_;
        change(candidate);
        const std::optional<std::uint64_t> failure = runner_.failure_of(candidate);
        if (failure) {
            candidate.max_instructions = *failure;
            best_ = std::move(candidate);
            improved_ = true;
        }
        return failure.has_value();
    }

    void simplify_surroundings() {
        if (best_.jitter != 0) {
            attempt([](Trial& trial) { trial.jitter = 0; });
        }
        for (std::size_t i = best_.overrides.size(); i-- > 0;) {
            if (attempt([&](Trial& trial) { trial.overrides.erase(trial.overrides.begin() + i); })) {
                continue;
            }
            // A shorter timer period lets the failure come sooner.
            const std::string least = best_.overrides[i].substr(0, best_.overrides[i].find('=')) + "=1";
            if (best_.overrides[i] != least) {
                attempt([&](Trial& trial) { trial.overrides[i] = least; });
            }
        }
        // Whole numbers go, from the end, so that what is left is still good input.
        const auto drop_last_number = [](Trial& trial) {
            trial.input.pop_back();
            trial.input.erase(trial.input.rfind(' ') + 1);
        };
        while (!best_.input.empty() && attempt(drop_last_number)) {
        }
    }

    /// Starts from the memory of a few instructions before the failure, with a first instruction that
    /// is a copy of the one due then, or a jump to it.
    void skip_ahead() {
        const std::size_t source = start_ + spec_.source;
        const std::size_t target = start_ + spec_.target;
        const std::size_t branch = start_ + spec_.branch;
        for (std::uint64_t left = 1; left < best_.max_instructions; left += 1 + left / 4) {
            const Midpoint midpoint = runner_.state_after(best_, best_.max_instructions - left);
            const std::size_t due = midpoint.pc / spec_.stride();
            if (std::max(due, start_) + 3 > midpoint.words.size()) {
                continue;
            }
            const auto attempt_with = [&](std::uint64_t instructions, const auto& change) {
                return instructions < best_.max_instructions && attempt([&](Trial& trial) {
                           trial.words = midpoint.words;
                           trial.max_instructions = instructions;
                           change(trial.words);
                       });
            };
            const auto copy = [&](std::vector<Word>& words) {
                std::copy_n(midpoint.words.begin() + due, 3, words.begin() + start_);
            };
            const auto branch_there = [&](std::vector<Word>& words) { words[branch] = midpoint.pc; };
            const auto jump_there = [&](std::vector<Word>& words) {
                words[target] = words[source];
                branch_there(words);
            };
            if (attempt_with(left, copy) || attempt_with(left + 1, branch_there) ||
                attempt_with(left + 1, jump_there)) {
                return;
            }
        }
    }

    void drop_last_words() {
        for (std::size_t count = best_.words.size() / 2; count != 0; count /= 2) {
            while (count < best_.words.size() &&
                   attempt([&](Trial& trial) { trial.words.resize(trial.words.size() - count); })) {
            }
        }
    }

    /// Closes the gap. A word that looks like an address beyond it is taken for one, and moves too.
    void remove_words(std::size_t count) {
        for (std::size_t end = best_.words.size(); end >= start_ + count && best_.words.size() > count;) {
            const std::size_t first = end - count;
            const auto remove = [&](Trial& trial) {
                const std::size_t size = trial.words.size();
                trial.words.erase(trial.words.begin() + first, trial.words.begin() + end);
                for (Word& word : trial.words) {
                    const Word index = word / spec_.stride();
                    word -= index >= end && index <= size ? count * spec_.stride() : 0;
                }
            };
            const bool removed = attempt(remove);
            end = removed || count > 3 ? first : end - 1;
        }
    }

    void clear_words() {
        for (std::size_t i = 0; i < best_.words.size(); ++i) {
            if (best_.words[i] != 0) {
                attempt([&](Trial& trial) { trial.words[i] = 0; });
            }
        }
    }

    Trial best_;
    const subleq::Spec& spec_;
    const TrialRunner& runner_;
    std::size_t start_;
    bool improved_ = false;
};

} // namespace

Trial shrink(Trial trial, const subleq::Spec& spec, const TrialRunner& runner) {
    return Shrinker(std::move(trial), spec, runner).run();
}

} // namespace minuend::hdl
