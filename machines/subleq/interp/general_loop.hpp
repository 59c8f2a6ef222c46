#pragma once

#include "core/words.hpp"
#include "machines/subleq/cpu/timing.hpp"
#include "machines/subleq/interp/observer.hpp"
#include "machines/subleq/interp/plain_memory.hpp"

namespace minuend::subleq {

/// Interprets single subtractions for a CPU of any form. With `AnySpan` it reaches all of plain memory,
/// follows pointers and heeds access counts. Without, it is quicker and reaches only the main RAM.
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
        const Operand code = find(pc);
        if (code.span == nullptr || !code.span->holds(pc + spec_.length() - 1) || !is_fetched(pc)) {
            return {};
        }
        const auto word = [&](unsigned position) {
            return load_cell<GuestWord>(code.storage + position * sizeof(GuestWord));
        };
        const Operand source = data_operand(pc, word(spec_.source));
        const Operand target = data_operand(pc, word(spec_.target));
        const Operand result = spec_.result == spec_.target ? target : data_operand(pc, word(spec_.result));
        if (source.span == nullptr || target.span == nullptr || result.span == nullptr ||
            !result.span->writable || needs_cpu(source.address, result.address)) {
            return {};
        }
        const auto value = static_cast<GuestWord>(target.value() - source.value());
        const bool stores_branch = spec_.late_branch && result.address == pc + spec_.branch * spec_.stride();
        const Operand branch = branch_operand(pc, stores_branch ? value : word(spec_.branch), result, value);
        if (branch.span == nullptr ||
            !observer.before_store({pc, source.address, target.address, source.pointer_clocks == 0,
                                    target.pointer_clocks == 0, source.storage, target.storage,
                                    sizeof(GuestWord)},
                                   spec_.stride())) {
            return {};
        }
        const Timing timing{.fetches = spec_.operand_count * code.span->clocks,
                            .source = source.span->clocks,
                            .target = target.span->clocks,
                            .result = result.span->clocks,
                            .target_pointer = target.pointer_clocks,
                            .other_pointers = source.pointer_clocks + branch.pointer_clocks +
                                              (spec_.result == spec_.target ? 0 : result.pointer_clocks)};
        const auto clocks =
            static_cast<std::uint32_t>(timing.clocks(word(spec_.source) == word(spec_.target)));
        store_cell<GuestWord>(result.storage, value);
        const bool is_positive = signed_of(value) > 0;
        const Address following = pc + spec_.length();
        return {is_positive ? following : branch.address, clocks, is_positive, branch.address != following};
    }

private:
    /// A word that an operand leads to. With no span, the CPU must handle it.
    struct Operand {
        Address address = 0;
        const Span* span = nullptr;
        std::uint8_t* storage = nullptr;
        unsigned pointer_clocks = 0;

        GuestWord value() const { return load_cell<GuestWord>(storage); }
    };

    static std::int64_t signed_of(GuestWord word) { return static_cast<std::make_signed_t<GuestWord>>(word); }
    bool is_aligned(Address address) const { return (address & (spec_.stride() - 1)) == 0; }
    bool is_touched(Address address) const {
        return !AnySpan || touched_ == nullptr || touched_[address >> spec_.shape.address_shift] != 0;
    }
    bool is_fetched(Address pc) const {
        const Address stride = spec_.stride();
        return is_touched(pc + stride) && is_touched(pc + 2 * stride) &&
               is_touched(pc + spec_.length() - stride);
    }
    bool needs_cpu(Address source, Address result) const {
        return result == vector_ ||
               (has_snoopers_ && (memory_.is_snooped(source) || memory_.is_snooped(result)));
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

    Operand find(Address address, unsigned pointer_clocks = 0) const {
        const Span* span = ram_.holds(address) ? &ram_ : AnySpan ? memory_.span_at(address) : nullptr;
        if (span == nullptr || !is_touched(address)) {
            return {};
        }
        const Address scale = sizeof(GuestWord) >> spec_.shape.address_shift;
        return {address, span, span->storage + (address - span->base) * scale, pointer_clocks};
    }

    Operand data_operand(Address pc, GuestWord word) const {
        const bool follows = is_pointer(word);
        word -= follows ? 1 : 0;
        const Address address = !spec_.relative ? word : relative_to(pc, spec_.wrap ? word : signed_of(word));
        const Operand named = is_aligned(word) ? find(wrapped(address)) : Operand{};
        if (!follows || named.span == nullptr) {
            return named;
        }
        return is_aligned(named.value()) ? find(wrapped(named.value()), named.span->clocks) : Operand{};
    }

    /// Any span marks the destination as valid. A `branch_pointer` is read after `value` has gone to
    /// `result`.
    Operand branch_operand(Address pc, GuestWord word, const Operand& result, GuestWord value) const {
        const bool follows = is_pointer(word);
        word -= follows ? 1 : 0;
        Operand branch{spec_.relative ? relative_to(pc, signed_of(word)) : word, &ram_};
        if (!is_aligned(word)) {
            return {};
        }
        if (follows || spec_.branch_pointer) {
            const Operand pointer = find(follows ? branch.address : wrapped(branch.address));
            if (pointer.span == nullptr) {
                return {};
            }
            branch.address = !follows && pointer.address == result.address ? value : pointer.value();
            branch.pointer_clocks = pointer.span->clocks;
        }
        return is_aligned(branch.address) && (branch.address != 0 || !spec_.halts_on_zero_branch) ? branch
                                                                                                  : Operand{};
    }

    // These are copies, since the compiler must assume that a byte store can alias the originals.
    const Spec spec_;
    const PlainMemory& memory_;
    const Span ram_;
    const Address last_;
    const Address vector_;
    const std::uint8_t* const touched_;
    const bool has_snoopers_ = !memory_.snooped.empty();
};

/// The same as run_classic(), for a CPU of any other form, such as a tape's. It has no observer.
std::uint64_t run_general(SubleqMachine& machine, const PlainMemory& memory, std::uint64_t budget);

} // namespace minuend::subleq
