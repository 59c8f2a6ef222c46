#include "machines/subleq/asm/module.hpp"

#include "core/numbers.hpp"
#include "machines/subleq/asm/lexer.hpp"
#include "machines/subleq/asm/limits.hpp"

#include <fmt/core.h>

namespace minuend::subleq_asm {

Expression Module::combine(Operator op, const Expression& left, const Expression& right) {
    if (const auto folded = fold(op, left, right)) {
        return *folded;
    }
    check_deferred_count();
    operations_.push_back({op, left, right});
    return {Expression::Base::operation, static_cast<std::uint32_t>(operations_.size() - 1), 0};
}

std::optional<Expression> Module::resolve(const Expression& expression) {
    if (!frozen_) {
        ++round_;
    }
    return resolve(expression, 0);
}

void Module::freeze() {
    ++round_;
    frozen_ = true;
}

std::optional<Expression> Module::resolve(const Expression& expression, unsigned depth) {
    if (depth > limits::expression_depth) {
        throw SyntaxError(fmt::format("this value is defined in terms of itself, or nests more than {} deep",
                                      limits::expression_depth));
    }
    std::optional<Expression> base;
    switch (expression.base) {
    case Expression::Base::none: return expression;
    case Expression::Base::section: {
        const std::optional<Address> address = sections[expression.index].address;
        return address ? Expression::constant(expression.offset).plus(*address) : expression;
    }
    case Expression::Base::symbol:
        if (const ModuleSymbol& symbol = symbols[expression.index]; symbol.value) {
            base = resolve(*symbol.value, depth + 1);
        } else if (symbol.fallback) {
            base = Expression::constant(*symbol.fallback);
        }
        break;
    case Expression::Base::operation: base = solve(operations_[expression.index], depth + 1); break;
    }
    return base ? std::optional(base->plus(expression.offset)) : std::nullopt;
}

std::optional<Expression> Module::solve(Operation& operation, unsigned depth) {
    if (operation.solved_in_round == round_) {
        return operation.solution;
    }
    const auto left = resolve(operation.left, depth);
    const auto right = left ? resolve(operation.right, depth) : std::nullopt;
    const auto result = left && right ? fold(operation.op, *left, *right) : std::nullopt;
    if (result) {
        operation.solved_in_round = round_;
        operation.solution = *result;
    }
    return result;
}

void Module::add_fixup(const Fixup& fixup) {
    check_deferred_count();
    fixups_.push_back(fixup);
}

void Module::add_range(const EmittedRange& range) {
    EmittedRange& last = last_range_;
    if (last.size != 0 && last.position == range.position && last.section == range.section) {
        last.size += range.size;
        return;
    }
    if (last.size != 0) {
        ranges_.push_back(last);
    }
    last = range;
}

void Module::for_each_range(const std::function<void(const EmittedRange&)>& visit) const {
    ranges_.for_each(visit);
    if (last_range_.size != 0) {
        visit(last_range_);
    }
}

void Module::check_deferred_count() const {
    if (fixups_.size() + operations_.size() >= limits::deferred_values) {
        throw LimitExceeded(
            fmt::format("more than {} values wait for the linker", with_commas(limits::deferred_values)));
    }
}

void Module::reserve_image_bytes(std::uint64_t count) {
    if (count > limits::image_bytes - image_bytes_) {
        throw LimitExceeded(
            fmt::format("the image would be larger than {}", format_bytes(limits::image_bytes)));
    }
    image_bytes_ += count;
}

void Module::count_expansion(std::uint64_t statements, std::uint64_t bytes) {
    if (statements > limits::expanded_statements - expanded_statements_ ||
        bytes > limits::expanded_bytes - expanded_bytes_) {
        throw LimitExceeded(
            fmt::format("macros, repeats and includes expand to more than {} statements or {}",
                        with_commas(limits::expanded_statements), format_bytes(limits::expanded_bytes)));
    }
    expanded_statements_ += statements;
    expanded_bytes_ += bytes;
}

void check_fits(std::int64_t value, unsigned size, const char* mark) {
    const unsigned bits = size * 8;
    const auto pattern = static_cast<Word>(value);
    if (pattern > low_bits(bits) && sign_extend(pattern, bits) != value) {
        throw SyntaxError(fmt::format("{} does not fit in {} bits", value, bits), mark);
    }
}

} // namespace minuend::subleq_asm
