#pragma once

#include "machines/esi/compiler/code_buffer.hpp"
#include "machines/esi/compiler/sum.hpp"

#include <optional>

namespace minuend::esi::compiler {

/// Emits code that computes sums of ESI registers. The code clobbers Z, T0 and T1.
class SumEmitter {
public:
    explicit SumEmitter(CodeBuffer& code) : code_(code) {}

    /// `target = sum`, then a jump to `if_not_positive`, if given, when the result is 0 or less.
    void assign(std::uint8_t target, const Sum& sum, std::optional<Operand> if_not_positive = std::nullopt);

private:
    void start(std::uint8_t target, Sum& sum);
    void add_rest(std::uint8_t target, const Sum& sum);
    /// `target = factor * source`, with the help of `spare`. The source may be the target if the factor is
    /// positive.
    void multiply(std::uint8_t target, std::uint8_t source, std::uint32_t factor, std::uint8_t spare);
    void subtract(std::uint8_t source, std::uint8_t target);

    CodeBuffer& code_;
    std::unordered_map<std::uint32_t, std::uint32_t> partners_;
};

} // namespace minuend::esi::compiler
