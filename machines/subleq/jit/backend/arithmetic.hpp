#pragma once

#include "machines/subleq/jit/backend/lowering.hpp"

namespace minuend::subleq::jit {

/// Turns a block's linear forms into operations, computing nothing twice.
class Arithmetic {
public:
    Arithmetic(const TargetInfo& info, const Values& values, Word32 max_scale, LoweredBlock& out)
        : info_(info), values_(values), max_scale_(max_scale), out_(out), of_value_(values.size(), no_temp) {}

    Temp compute(const Linear& form);
    Temp compute(ValueId id);
    /// The index, within `range`, of the word at `address`.
    Temp index_in(const AddressRange& range, const Linear& address);
    /// Whether compute() would add no operation of its own.
    bool is_computed(const Linear& form) const;

private:
    struct Computed {
        Linear form;
        Temp temp;
    };

    Temp emit(Op op);
    Temp build(const Linear& form);
    Temp build_value(const Value& value);
    Temp sum_of(const Linear& a, const Linear& b);
    Temp scaled(Temp temp, Word32 factor);

    const TargetInfo& info_;
    const Values& values_;
    Word32 max_scale_;
    LoweredBlock& out_;
    std::vector<Temp> of_value_;
    std::vector<Computed> forms_;
    std::vector<Computed> indices_;
};

} // namespace minuend::subleq::jit
