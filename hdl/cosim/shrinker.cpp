#include "hdl/cosim/shrinker.hpp"

#include <algorithm>

namespace minuend::hdl {
namespace {

class Shrinker {
public:
    Shrinker(Trial trial, const subleq::Spec& spec, const FailureOf& failure_of)
        : best_(std::move(trial)), spec_(spec), failure_of_(failure_of), start_(spec.start / spec.stride()) {}

    Trial run() {
        attempt([](Trial&) {});
        do {
            improved_ = false;
            simplify_surroundings();
            jump_ahead();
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
        const std::optional<std::uint64_t> failure = failure_of_(candidate);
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
            attempt([&](Trial& trial) { trial.overrides.erase(trial.overrides.begin() + i); });
        }
        // Whole numbers go, from the end, so that what is left is still good input.
        const auto drop_last_number = [](Trial& trial) {
            trial.input.pop_back();
            trial.input.erase(trial.input.rfind(' ') + 1);
        };
        while (!best_.input.empty() && attempt(drop_last_number)) {
        }
    }

    /// Tries each later instruction as the first.
    void jump_ahead() {
        for (std::size_t at = start_ + 3; at + 3 <= best_.words.size() && best_.max_instructions > 1;
             at += 3) {
            attempt([&](Trial& trial) {
                std::copy_n(trial.words.begin() + at, 3, trial.words.begin() + start_);
                --trial.max_instructions;
            });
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
    const FailureOf& failure_of_;
    std::size_t start_;
    bool improved_ = false;
};

} // namespace

Trial shrink(Trial trial, const subleq::Spec& spec, const FailureOf& failure_of) {
    return Shrinker(std::move(trial), spec, failure_of).run();
}

} // namespace minuend::hdl
