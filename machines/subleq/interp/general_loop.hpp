#pragma once

#include "core/words.hpp"
#include "machines/subleq/cpu/timing.hpp"
#include "machines/subleq/interp/observer.hpp"
#include "machines/subleq/interp/plain_memory.hpp"

namespace minuend::subleq {

/// Interprets single subtractions for a CPU of any form. With `AnySpan` it reaches all of plain memory,
/// follows pointers, and heeds snoopers and access counts. Without, it is quicker and reaches only the main
/// RAM.
template <typename GuestWord, bool AnySpan>
class GeneralStepper {
public:
    struct Result {
        Address next_pc = 0;
        std::uint32_t clocks = 0; ///< 0 if the instruction needs the CPU, and has not run
        bool is_positive = false;
        bool may_branch = false;
    };

    GeneralStepper(const SubleqMachine& machine, const PlainMemory& memory)
        : spec_(machine.spec()), memory_(memory), ram_(memory.ram), last_(machine.cpu().last_unwrapped()),
          vector_(machine.cpu().interrupts().vector_address()),
          touched_(spec_.count_accesses ? machine.cpu().accesses().marks() : nullptr) {}

    /// `pc` must be below Cpu::loop_boundary(). Only the observer's before_store() is called.
    template <typename Observer>
    Result step(Address pc, const Observer& observer) const {
        Operand code;
        if (!find(pc, spec_.length(), code) || !is_fetched(pc)) {
            return {};
        }
        const auto word = [&](unsigned position) {
            return load_cell<GuestWord>(code.storage + position * sizeof(GuestWord));
        };
        Operand source;
        Operand target;
        Operand result;
        if (!resolve_data(pc, word(spec_.source), source) || !resolve_data(pc, word(spec_.target), target) ||
            !resolve_data(pc, word(spec_.result), result) || !result.writable ||
            needs_cpu(source.address, result.address)) {
            return {};
        }
        const auto value = static_cast<GuestWord>(target.value() - source.value());
        const bool stores_branch = spec_.late_branch && result.address == pc + spec_.branch * spec_.stride();
        Operand branch;
        if (!resolve_branch(pc, stores_branch ? value : word(spec_.branch), result.address, value, branch) ||
            !observer.before_store({pc, source.address, target.address, source.pointer_clocks == 0,
                                    target.pointer_clocks == 0, source.storage, target.storage,
                                    sizeof(GuestWord)},
                                   spec_.stride())) {
            return {};
        }
        const Timing timing{.fetches = spec_.operand_count * code.clocks,
                            .source = source.clocks,
                            .target = target.clocks,
                            .result = result.clocks,
                            .target_pointer = target.pointer_clocks,
                            .other_pointers = source.pointer_clocks + branch.pointer_clocks +
                                              (spec_.result == spec_.target ? 0 : result.pointer_clocks)};
        const bool same_operands = word(spec_.source) == word(spec_.target);
        const auto clocks = static_cast<std::uint32_t>(AnySpan         ? timing.clocks(same_operands)
                                                       : same_operands ? same_clocks_
                                                                       : usual_clocks_);
        store_cell<GuestWord>(result.storage, value);
        const bool is_positive = signed_of(value) > 0;
        const Address following = pc + spec_.length();
        return {is_positive ? following : branch.address, clocks, is_positive, branch.address != following};
    }

private:
    /// A word that an operand leads to.
    struct Operand {
        Address address = 0;
        std::uint8_t* storage = nullptr;
        unsigned clocks = 0;
        unsigned pointer_clocks = 0;
        bool writable = false;

        GuestWord value() const { return load_cell<GuestWord>(storage); }
    };

    static std::int64_t signed_of(GuestWord word) { return static_cast<std::make_signed_t<GuestWord>>(word); }
    bool is_aligned(Address address) const {
        return sizeof(GuestWord) == 1 || (address & (spec_.stride() - 1)) == 0;
    }
    bool is_touched(Address address) const {
        return !AnySpan || touched_ == nullptr || touched_[address >> spec_.shape.address_shift] != 0;
    }
    bool is_fetched(Address pc) const {
        const Address stride = spec_.stride();
        return is_touched(pc + stride) && is_touched(pc + 2 * stride) &&
               is_touched(pc + spec_.length() - stride);
    }
    bool needs_cpu(Address source, Address result) const {
        return result == vector_ || (AnySpan && (memory_.is_snooped(source) || memory_.is_snooped(result)));
    }
    /// With signed addresses a negative operand is rounded upward, which is left to the CPU.
    bool is_pointer(GuestWord word) const {
        return AnySpan && spec_.is_indirect(word) && (!spec_.signed_addresses || signed_of(word) > 0);
    }

    Address wrapped(Address address) const {
        address -= address > last_ ? last_ + 1 : 0;
        return address > last_ ? address % (last_ + 1) : address;
    }
    Address relative_to(Address pc, Address offset) const { return (pc + offset) & spec_.address_mask(); }

    // These return false if the instruction needs the CPU.

    /// Finds `length` addresses that lie in one span.
    bool find(Address address, Address length, Operand& found) const {
        const Span* other = AnySpan && !ram_.holds(address) ? memory_.span_at(address) : nullptr;
        const Span span = other != nullptr ? *other : ram_;
        if (!span.holds(address) || !span.holds(address + length - 1) || !is_touched(address)) {
            return false;
        }
        const Address scale = sizeof(GuestWord) == 1 ? 1 : sizeof(GuestWord) >> spec_.shape.address_shift;
        found = {address, span.storage + (address - span.base) * scale, span.clocks, 0,
                 !AnySpan || span.writable};
        return true;
    }

    bool resolve_data(Address pc, GuestWord word, Operand& data) const {
        const bool follows = is_pointer(word);
        word -= follows ? 1 : 0;
        const Address offset = static_cast<Address>(signed_of(word)) & offset_mask_;
        const Address address = ((pc & pc_mask_) + offset) & spec_.address_mask();
        if (!is_aligned(word) || !find(wrapped(address), 1, data)) {
            return false;
        }
        if (!follows) {
            return true;
        }
        const Operand pointer = data;
        const bool is_found = is_aligned(pointer.value()) && find(wrapped(pointer.value()), 1, data);
        data.pointer_clocks = pointer.clocks;
        return is_found;
    }

    /// A `branch_pointer` is read after `value` has been stored at `result`.
    bool resolve_branch(Address pc, GuestWord word, Address result, GuestWord value, Operand& branch) const {
        const bool follows = is_pointer(word);
        word -= follows ? 1 : 0;
        branch.address = spec_.relative ? relative_to(pc, signed_of(word)) : word;
        if (!is_aligned(word)) {
            return false;
        }
        if (follows || spec_.branch_pointer) {
            Operand pointer;
            if (!find(follows ? branch.address : wrapped(branch.address), 1, pointer)) {
                return false;
            }
            branch.address = !follows && pointer.address == result ? value : pointer.value();
            branch.pointer_clocks = pointer.clocks;
        }
        return is_aligned(branch.address) && (branch.address != 0 || !spec_.halts_on_zero_branch);
    }

    // These are copies, since the compiler must assume that a byte store can alias the originals.
    const Spec spec_;
    const PlainMemory& memory_;
    const Span ram_;
    const Address last_;
    const Address vector_;
    const std::uint8_t* const touched_;
    // With these a data address needs no branch on `relative` or `wrap`.
    const Address pc_mask_ = spec_.relative ? unlimited : 0;
    const Address offset_mask_ = spec_.relative && !spec_.wrap ? unlimited : spec_.word_mask();
    const Timing uniform_ =
        Timing::uniform(spec_.operand_count, ram_.clocks, ram_.clocks, false, spec_.branch_pointer);
    const std::uint64_t usual_clocks_ = uniform_.clocks(false);
    const std::uint64_t same_clocks_ = uniform_.clocks(true);
};

/// The same as run_classic(), for a CPU of any other form, such as a tape's. It has no observer.
std::uint64_t run_general(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget);

} // namespace minuend::subleq
