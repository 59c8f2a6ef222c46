#pragma once

#include "machines/subleq/jit/translator.hpp"

namespace minuend::subleq::jit {

/// Rides along with the interpreter on cold code. It learns which words are variables and which addresses
/// are hot, and stops the loop at translated code, or at a store that would make some untrue.
struct ColdWatcher {
    explicit ColdWatcher(const Translator& translator, bool warms = false, bool* reached = nullptr)
        : marks(translator.guest().marks.data()), heat(translator.heat().counts()),
          end(translator.guest().end), target_position(translator.guest().spec.target),
          warming(warms ? 1 : 0), leap_warming(warms ? translator.leap_warming() : 0),
          reached_entry(reached) {}

    std::uint8_t* marks;
    std::uint8_t* heat;
    Address end; ///< of the marks
    unsigned target_position;
    std::uint8_t warming;      ///< what an arrival adds to the heat
    std::uint8_t leap_warming; ///< the same for one from far away, unless the code there is proven
    bool* reached_entry;

    bool may_store(const Subtraction& step, unsigned stride) const {
        std::uint8_t& target = marks[step.target / stride];
        if ((target & mark::variable) != 0) [[likely]] {
            return true;
        }
        const bool is_literal =
            step.target_is_direct && (marks[step.pc / stride + target_position] & mark::variable) == 0;
        if (!is_literal) {
            return (target & mark::relied) == 0 || !step.changes();
        }
        if (step.source == step.target && !step.changes()) {
            return true;
        }
        target |= (target & mark::relied) == 0 ? mark::variable : 0;
        return (target & mark::relied) == 0;
    }

    bool may_enter(Address from, Address to, unsigned stride) const {
        std::uint8_t& count = heat[to / stride % HeatMap::size];
        if (count >= HeatMap::hot) [[unlikely]] {
            *reached_entry = true;
            return false;
        }
        constexpr Address near_words = 256;
        if (to - from + near_words * stride > 2 * near_words * stride &&
            (count < HeatMap::tepid || (to < end && (marks[to / stride] & mark::proven) == 0))) {
            count = static_cast<std::uint8_t>(std::min<int>(count + leap_warming, HeatMap::hot));
        } else {
            count += warming;
        }
        return true;
    }
};

/// Rides along for a sample. It goes on through translated code, and tells the translator what it sees.
class SampleWatcher {
public:
    /// The region that the guest was last seen to enter.
    struct Whereabouts {
        Address pc = unlimited;
        unsigned branches = 0;

        void report_to(Translator& translator) {
            if (translator.code_at(pc) != nullptr) {
                translator.note_presence(pc, branches);
            }
            branches = 0;
        }
    };

    SampleWatcher(const ColdWatcher& cold, Translator& translator, Whereabouts& whereabouts)
        : cold_(cold), translator_(&translator), whereabouts_(&whereabouts) {}

    bool may_store(const Subtraction& step, unsigned stride) const {
        translator_->profile().note(step);
        return cold_.may_store(step, stride);
    }

    bool may_enter(Address from, Address to, unsigned /*stride*/) const {
        translator_->profile().note_branch(from, to);
        ++whereabouts_->branches;
        std::uint8_t& heat = translator_->heat()[to];
        if (heat == HeatMap::translated && translator_->code_at(to) != nullptr) {
            whereabouts_->report_to(*translator_);
            whereabouts_->pc = to;
        }
        heat += heat < HeatMap::hot / 2 ? 1 : 0;
        return true;
    }

private:
    ColdWatcher cold_;
    Translator* translator_;
    Whereabouts* whereabouts_;
};

} // namespace minuend::subleq::jit
