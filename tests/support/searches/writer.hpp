#pragma once

#include "core/types.hpp"
#include "tests/support/choices.hpp"

#include <array>
#include <string>
#include <utility>
#include <vector>

namespace minuend::test {

/// A word or a label, as assembly source names it.
using Operand = std::string;

/// Writes SUBLEQ assembly in one randomly chosen set of conventions. The source must define the scratch
/// words `z` and `junk`, and `nil`, which is always 0.
class SubleqWriter {
public:
    SubleqWriter(unsigned word_bits, Choices& choices);

    unsigned sign_bit() const { return word_bits_ - 1; }
    Word wrapped(Word value) const { return value & low_bits(word_bits_); }
    Operand constant(Word value) const;
    Operand new_label();

    void line(std::string_view text);
    void comment(std::string_view text);
    void bind(const Operand& label);
    /// With no `branch`, both outcomes go to the next instruction.
    void subtract(const Operand& source, const Operand& target, const Operand& branch = {});
    void add_constant(const Operand& target, Word value, const Operand& branch = {});
    void clear(const Operand& word) { subtract(word, word); }
    void set(const Operand& word, Word value);
    void add(const Operand& source, const Operand& target);
    void twice(const Operand& word) { add(word, word); }
    void copy(const Operand& source, const Operand& target);
    void copy_negated(const Operand& source, const Operand& target);
    void jump(const Operand& to) { subtract(jump_word_, jump_word_, to); }
    /// Leaves `word` as it was on both sides.
    void branch_if_not_negative(const Operand& word, const Operand& to);

    /// Returns what `write` writes, and leaves it out of the text.
    template <typename Write>
    std::string set_aside(const Write& write) {
        std::string before = std::exchange(text_, {});
        write();
        return std::exchange(text_, std::move(before));
    }
    void append(const std::string& text) { text_ += text; }
    const std::string& text() const { return text_; }

private:
    unsigned word_bits_;
    bool keeps_z_clear_; ///< otherwise `z` is cleared before each use, and left dirty
    Operand jump_word_;
    unsigned labels_ = 0;
    std::string text_;
};

} // namespace minuend::test
