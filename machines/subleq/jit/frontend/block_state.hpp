#pragma once

#include "machines/subleq/jit/ir/ir.hpp"

#include <optional>

namespace minuend::subleq::jit {

/// A source or target. It is static if its address is compiled in, and otherwise it is computed and guarded.
struct DataOperand {
    Linear address;
    bool is_static = false;
    unsigned clocks = 1; ///< per transfer
};

/// Guest memory part-way through a block, as forms over the block's inputs. An access that cannot be
/// expressed so fails, and the block must then end before that instruction.
class BlockState {
public:
    BlockState(const TargetInfo& info, Block& block, std::vector<Word32>& dependencies)
        : info_(info), block_(block), dependencies_(dependencies) {}

    /// Reads a word at a known address. With `may_fold`, one that is not a variable gives a constant, and
    /// becomes a dependency.
    std::optional<Linear> read_static(Address address, bool may_fold);
    /// Classifies an operand's address. `is_literal` says that a constant operand word gave it directly.
    std::optional<DataOperand> resolve(const Linear& address, bool is_literal);
    std::optional<Linear> read(const DataOperand& operand);
    /// `old` is what read() gave. On failure nothing has been written.
    bool write(const DataOperand& operand, const Linear& old, const Linear& value);
    void require(const Guard& guard);

    /// Whether the word is a variable that nothing can alias.
    bool is_register(Word32 word) const {
        return info_.memory.ram.holds(word) && info_.is_aligned(word) && info_.is_private(word) &&
               (info_.flags[word] & (WordFlags::variable | WordFlags::device)) == WordFlags::variable &&
               info_.is_touched(word);
    }
    /// Returns the target's new value.
    const Linear& subtract_registers(Word32 source, Word32 target);

    /// Sets the address of the instruction that is being evaluated.
    void set_pc(Word32 pc) { pc_ = pc; }

private:
    std::optional<Linear> read_computed(const Linear& address);
    Linear current(Word32 word);
    Linear& written(Word32 word);
    bool rule_out_alias(Word32 word, const Linear& address);

    const TargetInfo& info_;
    Block& block_;
    std::vector<Word32>& dependencies_;
    Word32 pc_ = 0;
};

} // namespace minuend::subleq::jit
