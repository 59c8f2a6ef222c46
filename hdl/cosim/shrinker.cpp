#include "hdl/cosim/random_tester.hpp"

#include <algorithm>

namespace minuend::hdl {
namespace {

/// Greedy test-case reduction: applies each kind of simplification until none keeps the test failing.
class Shrinker {
public:
    Shrinker(RandomTester& tester, CoreMaker make_core, TestCase failing)
        : tester_(tester), make_core_(make_core), best_(std::move(failing)), spec_(tester.machine().spec()),
          start_(spec_.start / spec_.stride()) {}

    TestCase run() {
        attempt([](TestCase&) {});
        do {
            improved_ = false;
            simplify_environment();
            stop_sooner();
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
    /// Keeps a change if the test still fails, no later than it did.
    bool attempt(const std::function<void(TestCase&)>& change) {
        TestCase candidate = best_;
        change(candidate);
        const std::unique_ptr<Core> core(make_core_());
        const std::optional<Mismatch> failure = tester_.run(candidate, *core);
        if (failure) {
            candidate.max_instructions = failure->noticed_in();
            best_ = std::move(candidate);
            improved_ = true;
        }
        return failure.has_value();
    }

    void simplify_environment() {
        if (best_.jitter != 0) {
            attempt([](TestCase& test) { test.jitter = 0; });
        }
        for (std::size_t i = best_.overrides.size(); i-- > 0;) {
            if (attempt([&](TestCase& test) { test.overrides.erase(test.overrides.begin() + i); })) {
                continue;
            }
            // A shorter timer period lets the failure come sooner.
            const std::string least = best_.overrides[i].substr(0, best_.overrides[i].find('=')) + "=1";
            if (best_.overrides[i] != least) {
                attempt([&](TestCase& test) { test.overrides[i] = least; });
            }
        }
        // Input is dropped a whole number at a time, so that the rest stays valid.
        const auto drop_last_number = [](TestCase& test) {
            test.input.pop_back();
            test.input.erase(test.input.rfind(' ') + 1);
        };
        while (!best_.input.empty() && attempt(drop_last_number)) {
        }
    }

    /// The model may have run some instructions past the failure before it was noticed.
    void stop_sooner() {
        while (best_.max_instructions > 1 && attempt([](TestCase& test) { --test.max_instructions; })) {
        }
    }

    /// Replaces the image with the memory of a few instructions before the failure. The first instruction
    /// becomes a copy of the one that was to run next, or a jump to it.
    void skip_ahead() {
        const std::size_t source = start_ + spec_.source;
        const std::size_t target = start_ + spec_.target;
        const std::size_t branch = start_ + spec_.branch;
        for (std::uint64_t left = 1; left < best_.max_instructions; left += 1 + left / 4) {
            std::vector<Word> memory;
            Address pc = 0;
            std::tie(memory, pc) = tester_.state_after(best_, best_.max_instructions - left);
            const std::size_t pc_index = pc / spec_.stride();
            if (std::max(pc_index, start_) + spec_.operand_count > memory.size()) {
                continue;
            }
            const auto attempt_with = [&](std::uint64_t instructions, const auto& change) {
                return instructions < best_.max_instructions && attempt([&](TestCase& test) {
                           test.words = memory;
                           test.max_instructions = instructions;
                           change(test.words);
                       });
            };
            const auto copy = [&](std::vector<Word>& words) {
                std::copy_n(memory.begin() + pc_index, spec_.operand_count, words.begin() + start_);
            };
            const auto branch_there = [&](std::vector<Word>& words) { words[branch] = pc; };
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
                   attempt([&](TestCase& test) { test.words.resize(test.words.size() - count); })) {
            }
        }
    }

    /// Removes runs of `count` words. A word that looks like an address after the gap is relocated.
    void remove_words(std::size_t count) {
        for (std::size_t end = best_.words.size(); end >= start_ + count && best_.words.size() > count;) {
            const std::size_t first = end - count;
            const auto remove = [&](TestCase& test) {
                const std::size_t size = test.words.size();
                test.words.erase(test.words.begin() + first, test.words.begin() + end);
                for (Word& word : test.words) {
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
                attempt([&](TestCase& test) { test.words[i] = 0; });
            }
        }
    }

    RandomTester& tester_;
    CoreMaker make_core_;
    TestCase best_;
    const subleq::Spec& spec_;
    std::size_t start_;
    bool improved_ = false;
};

} // namespace

TestCase RandomTester::shrink(const TestCase& failing, CoreMaker make_core) {
    return Shrinker(*this, make_core, failing).run();
}

} // namespace minuend::hdl
