#pragma once

#include "core/words.hpp"
#include "machines/subleq/cpu/timing.hpp"
#include "machines/subleq/interp/plain_memory.hpp"

#include <array>

namespace minuend::subleq {

/// Decodes instructions for the analyses that look ahead of the guest. It accepts only the plain cases, so a
/// decoded instruction cannot fault or halt. Spec::is_classic() must hold.
class PlainDecoder {
public:
    struct Instruction {
        Address source = 0;
        Address target = 0;
        Address branch = 0;
        Address next = 0;
        unsigned transfers = 0; ///< if it is a subtraction
    };

    PlainDecoder(const SubleqMachine& machine, const PlainMemory& memory)
        : spec_(machine.spec()), memory_(memory), loop_boundary_(machine.cpu().loop_boundary()) {}

    /// The span of an aligned word that no device snoops, or null.
    const Span* span_of(Address word) {
        if (!last_span_ || !last_span_->holds(word)) {
            last_span_ = memory_.span_at(word);
        }
        return is_aligned(word) && !memory_.is_snooped(word) ? last_span_ : nullptr;
    }
    std::uint8_t* storage_in(const Span& span, Address word) const {
        return span.storage + ((word - span.base) >> spec_.shape.address_shift) * spec_.shape.word_bytes();
    }

    /// `load` gives an operand word or a pointer, or nothing if it cannot. The caller checks the source and
    /// the target.
    template <typename Load>
    std::optional<Instruction> decode(Address pc, const Load& load) const {
        std::array<Word, 3> words{};
        std::array<Address, 3> addresses{};
        for (unsigned i = 0; i < words.size(); ++i) {
            std::optional<Word> value = load(pc + i * spec_.stride());
            words[i] = value.value_or(0);
            if (value && spec_.is_indirect(*value)) {
                const bool rounds_upward = spec_.signed_addresses && *value > spec_.word_mask() / 2;
                value = rounds_upward ? std::nullopt : load(*value - 1);
            }
            if (!value) {
                return std::nullopt;
            }
            addresses[i] = *value;
        }
        const Address branch = addresses[spec_.branch];
        if (pc >= loop_boundary_ || !is_aligned(branch) || (branch == 0 && spec_.halts_on_zero_branch)) {
            return std::nullopt;
        }
        const Timing timing =
            Timing::uniform(3, 1, 1, spec_.is_indirect(words[spec_.target]),
                            spec_.is_indirect(words[spec_.source]) + spec_.is_indirect(words[spec_.branch]));
        return Instruction{addresses[spec_.source], addresses[spec_.target], branch, pc + spec_.length(),
                           static_cast<unsigned>(timing.clocks(words[spec_.source] == words[spec_.target]))};
    }

private:
    bool is_aligned(Address address) const { return (address & (spec_.stride() - 1)) == 0; }

    const Spec& spec_;
    const PlainMemory& memory_;
    Address loop_boundary_;
    const Span* last_span_ = nullptr;
};

} // namespace minuend::subleq
