#pragma once

#include "machines/esi/compiler/branch_emitter.hpp"
#include "machines/esi/compiler/imports.hpp"
#include "machines/esi/compiler/register_map.hpp"

namespace minuend::esi::compiler {

/// Emits every kind of operation but a jump.
class OperationEmitter {
public:
    OperationEmitter(CodeBuffer& code, SumEmitter& sums, BranchEmitter& branches,
                     const RegisterMap& registers, const Imports& imports)
        : code_(code), sums_(sums), branches_(branches), registers_(registers), imports_(imports) {}

    /// Called before the first operation of a block.
    void start_block() { stack_offset_.reset(); }
    /// `target` is where a branch goes.
    void emit(Operation operation, Operand target);
    /// Calls ESI code that returns through RA.
    void call(std::uint32_t address);

private:
    // Each of these returns the result as a sum of ESI registers.
    Sum compute(const Operation& operation);
    Sum test(Condition condition, const Sum& left, const Sum& right, std::uint32_t value);
    Sum shift_right(const Operation& operation);
    Sum arithmetic(const Operation& operation);
    Sum divide(const Operation& operation);
    Sum load(const Operation& operation);

    void set_stack_pointer(const Sum& value);
    void store(const Operation& operation);
    void pass_shift_count(const Operation& operation);
    void call(const std::string& routine);
    /// Loads or stores with `routine`, such as "lb", or the variant of it that suits the address.
    void access_by_routine(const Operation& operation, const std::string& routine);
    /// Calls `access` with an operand for the word at `address`.
    template <typename Access>
    void access_word(const Sum& address, const Access& access);

    CodeBuffer& code_;
    SumEmitter& sums_;
    BranchEmitter& branches_;
    const RegisterMap& registers_;
    const Imports& imports_;
    std::optional<std::uint32_t> stack_offset_; ///< T5 - SP, while that is known
};

} // namespace minuend::esi::compiler
