#pragma once

#include "core/types.hpp"

#include <string_view>
#include <unordered_map>
#include <vector>

namespace minuend::esi::compiler {

/// The ESI registers that translated code uses, as word indices.
namespace esi_reg {
inline constexpr std::uint8_t z = 3, sp = 4, ra = 5, r3 = 7, r20 = 24, r21 = 25, r22 = 26, r23 = 27, r24 = 28;
inline constexpr std::uint8_t r25 = 29, zero = 36, fp = 37, minus_one = 38, one = 39;
inline constexpr std::uint8_t t0 = 40, t1 = 41, t2 = 42, t3 = 43, t4 = 44, t5 = 45;
} // namespace esi_reg

/// An address: a number, or an offset from a label that need not be bound yet.
struct Operand {
    std::uint32_t label = 0; ///< 0 for none
    std::uint32_t offset = 0;

    static Operand absolute(std::uint32_t address) { return {0, address}; }
    static Operand of_register(std::uint8_t index) { return {0, 4U * index}; }
    Operand plus(std::uint32_t amount) const { return {label, offset + amount}; }
    Operand indirect() const { return plus(1); }
};

/// A buffer of emitted ESI instructions, followed by their constant pool.
class CodeBuffer {
public:
    explicit CodeBuffer(std::uint32_t origin);

    std::uint64_t here() const { return origin_ + 4 * std::uint64_t{words_.size()}; }
    /// Where the constants would end if nothing more were emitted.
    std::uint64_t end() const { return here() + 4 * std::uint64_t{constants_.size()}; }
    Operand new_label();
    void bind(Operand label) { labels_[label.label] = here(); }
    std::uint32_t address_of(Operand operand) const { return labels_[operand.label] + operand.offset; }

    /// The address of a word that holds `value`.
    Operand constant(std::uint32_t value);
    /// The address of a word that holds minus `address`.
    Operand negated_address(Operand address);
    /// The address of a string with a character in each word.
    Operand string(std::string_view text);

    void word(Operand value) { words_.push_back(value); }
    void subtract(Operand source, Operand target);
    void subtract(Operand source, Operand target, Operand branch);
    /// Sets the branch operand of the last instruction.
    void branch_to(Operand branch) { words_.back() = branch; }
    void clear(Operand target) { subtract(target, target); }
    void jump(Operand branch);
    void load_address(Operand target, Operand address);

    /// Every label that is used must be bound by now.
    void append_to(Bytes& image);

private:
    struct Constant {
        Operand value;
        bool is_negated = false;
    };

    Operand add_constant(Constant value);

    std::uint32_t origin_;
    std::vector<Operand> words_;
    std::vector<std::uint32_t> labels_{0};
    Operand pool_;
    std::vector<Constant> constants_;
    std::unordered_map<std::uint32_t, Operand> numbers_;
};

} // namespace minuend::esi::compiler
