#include "machines/subleq/jit/engine.hpp"
#include "machines/subleq/jit/idle.hpp"

namespace minuend::subleq::jit {

namespace {

/// More than any entry's budget, so that the guest always gets on between two glances.
constexpr std::uint64_t longest_entry_instructions = 1 << 13;
constexpr std::uint64_t shortest_glance_gap = 40'000;
constexpr std::uint64_t longest_glance_gap = 200'000;

constexpr std::uint64_t sample_instructions = 4000;
constexpr std::uint64_t shortest_gap = 200'000;
constexpr std::uint64_t longest_gap = 50'000'000;

/// An idle loop is looked for over this many instructions, and a share of the gap since the last look.
constexpr std::uint64_t short_turn = 1000;
constexpr std::uint64_t gaps_per_turn = 3000;
constexpr std::uint64_t gap_after_idling = 1000;
constexpr std::uint64_t longest_rest_hertz = 100;
constexpr std::uint64_t shortest_rest_cycles = 100'000;

} // namespace

void TranslatingEngine::schedule_looks() {
    next_sample_ = started_at_ = machine_.counters().instructions;
    next_idling_ = options_.idle ? started_at_ : unlimited;
    idle_at_ = unlimited;
    next_glance_ = 0;
    glance_gap_ = shortest_glance_gap;
}

/// Drafts keep no counts. Stopping now and then shows which of them the time goes to.
void TranslatingEngine::glance(Address pc) {
    const std::uint8_t* code = translator_->code_at(pc);
    const bool in_draft = code != nullptr && translator_->note_stay(code, glance_gap_);
    glance_gap_ = options_.eager ? longest_entry_instructions
                  : in_draft     ? shortest_glance_gap
                                 : std::min(glance_gap_ + glance_gap_ / 4, longest_glance_gap);
    next_glance_ = 0;
}

/// Looks at the guest come at growing intervals, so that they cost a steady small share of the time.
std::uint64_t TranslatingEngine::gap_between_looks() const {
    return std::clamp((machine_.counters().instructions - started_at_) / 4,
                      options_.eager ? 100 : shortest_gap, longest_gap);
}

std::optional<Stop> TranslatingEngine::sample(const Limits& limits) {
    const PlainMemory& memory = translator_->guest().memory;
    const Counters& counters = machine_.counters();
    const std::uint64_t until = counters.instructions + (options_.eager ? 30 : sample_instructions);
    SampleWatcher::Whereabouts whereabouts{machine_.cpu().registers().pc};
    const SampleWatcher watcher(ColdWatcher(*translator_), *translator_, whereabouts);
    translator_->profile().start_sample();
    std::optional<Stop> stop;
    while (counters.instructions < until && !(stop = machine_.due_stop(limits))) {
        const std::uint64_t budget =
            std::min(safe_budget(machine_, memory, limits), until - counters.instructions);
        if ((budget == 0 || run_classic(machine_, memory, budget, watcher) < budget) && (stop = step())) {
            break;
        }
    }
    whereabouts.report_to(*translator_);
    translator_->review();
    next_sample_ = counters.instructions + gap_between_looks();
    detour_until_ = counters.instructions + (options_.eager ? 0 : detour_instructions);
    return stop;
}

/// A guest that was idle a moment ago is likely to be so again, once its interrupt has been served.
std::optional<Stop> TranslatingEngine::try_idling(const Limits& limits) {
    const std::uint64_t rate = machine_.description().clock_rate;
    const std::uint64_t gap = gap_between_looks();
    const std::uint64_t longest_turn =
        std::max(options_.eager ? 50 : gap / gaps_per_turn + short_turn, 2 * idle_turn_);
    const IdleResult result = skip_idle_loop({machine_, translator_->guest().memory, limits,
                                              ColdWatcher(*translator_), [&] { return step(); }, longest_turn,
                                              std::max(rate / longest_rest_hertz, shortest_rest_cycles)});
    statistics_.skipped += result.skipped.instructions;
    const std::uint64_t now = machine_.counters().instructions;
    const bool has_idled = result.skipped.instructions >= gap_after_idling;
    if (has_idled) {
        idle_at_ = now;
        idle_turn_ = result.turn;
    }
    next_idling_ = now + (idle_at_ <= now ? std::min(gap, (now - idle_at_) * 2 + gap_after_idling) : gap);
    detour_until_ = now + (options_.eager ? 0 : detour_instructions);
    if (!has_idled) {
        return result.stop;
    }
    const auto duration = virtual_time(result.skipped.cycles, rate) - virtual_time(0, rate);
    return machine_.board().host->rest(duration) ? std::optional(Stop::resting) : std::nullopt;
}

} // namespace minuend::subleq::jit
