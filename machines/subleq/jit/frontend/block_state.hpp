#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

#include <optional>

namespace minuend::subleq::jit {

/// A word that an instruction uses: one that the translation can name, or one at a computed address.
struct Place {
    Linear address;
    bool is_named = false;
    unsigned clocks = 1; ///< per transfer
};

/// Guest memory part-way through a block, in terms of what the block found there. An access that cannot be
/// put in those terms gives nothing, and the block then has to end before the instruction that made it.
class BlockState {
public:
    BlockState(const Guest& guest, Block& block, std::vector<Cell>& relied)
        : guest_(guest), block_(block), relied_(relied) {}

    /// An instruction word, a pointer or a source.
    std::optional<Linear> read_named(Address address, bool may_fold);
    /// The place that an operand gives outright, or one that it computes.
    std::optional<Place> place_at(const Linear& address, bool is_literal);
    std::optional<Linear> read(const Place& place);
    /// `old` is what read() gave. On failure nothing has been written.
    bool write(const Place& place, const Linear& old, const Linear& value);
    void require(const Guard& guard);

    /// A variable that no computed address can reach, so that its uses need no care.
    bool is_register(Cell word) const {
        return guest_.memory.ram.holds(word) && guest_.is_aligned(word) && guest_.is_private(word) &&
               (guest_.marks_of(word) & (mark::variable | mark::device)) == mark::variable &&
               guest_.is_touched(word);
    }
    /// Returns the target's new value.
    const Linear& subtract_registers(Cell source, Cell target);

    /// The instruction being evaluated, near which its operands are patched.
    void set_pc(Cell pc) { pc_ = pc; }

private:
    std::optional<Linear> read_computed(const Linear& address);
    Linear current(Cell word);
    Linear& written(Cell word);
    bool keep_apart(Cell word, const Linear& address);

    const Guest& guest_;
    Block& block_;
    std::vector<Cell>& relied_;
    Cell pc_ = 0;
};

} // namespace minuend::subleq::jit
