#pragma once

#include "machines/subleq/jit/backend/lowering.hpp"

namespace minuend::subleq::jit {

/// Turns a block's linear forms into operations, computing nothing twice.
class Arithmetic {
public:
    Arithmetic(const Guest& guest, const Values& values, LoweredBlock& out)
        : guest_(guest), values_(values), out_(out), of_value_(values.size(), no_temp) {}

    Temp compute(const Linear& form);
    Temp compute(ValueId id);
    /// The number of the word at `address` within a reach.
    Temp index_in(const Reach& reach, const Linear& address);
    /// Whether compute() would add no operation of its own.
    bool is_at_hand(const Linear& form) const;

private:
    struct Computed {
        Linear form;
        Temp temp;
    };

    Temp emit(Op op);
    Temp build(const Linear& form);
    Temp build_value(const Value& value);
    Temp scaled(Temp temp, Cell factor);

    const Guest& guest_;
    const Values& values_;
    LoweredBlock& out_;
    std::vector<Temp> of_value_;
    std::vector<Computed> forms_;
    std::vector<Computed> indices_;
};

} // namespace minuend::subleq::jit
