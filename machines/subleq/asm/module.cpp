#include "machines/subleq/asm/module.hpp"

#include "core/numbers.hpp"
#include "machines/subleq/asm/cursor.hpp"
#include "machines/subleq/asm/limits.hpp"

#include <fmt/core.h>

namespace minuend::esi {

namespace {

std::uint32_t low_half(std::uint64_t value) {
    return static_cast<std::uint32_t>(value);
}

} // namespace

bool is_listed_name(std::string_view name) {
    return !name.empty() && !name.starts_with(".L") && !is_digit(name.front());
}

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
        throw Mistake(fmt::format("this value is defined in terms of itself, or nests more than {} deep",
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
        if (const Name& name = names[expression.index]; name.value) {
            base = resolve(*name.value, depth + 1);
        } else if (name.fallback) {
            base = Expression::constant(*name.fallback);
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
    const unsigned form =
        static_cast<unsigned>(fixup.value.base) << 5 | unsigned{fixup.size} << 1 | (fixup.wraps ? 1U : 0U);
    fixups_.push_back({form, fixup.value.index, static_cast<std::uint64_t>(fixup.value.offset), fixup.section,
                       fixup.offset, fixup.site.input, fixup.site.line, fixup.site.column});
}

void Module::for_each_fixup(const std::function<void(const Fixup&)>& visit) const {
    fixups_.for_each([&](const auto& record) {
        const auto [form, index, addend, section, offset, input, line, column] = record;
        visit({.value = Expression{static_cast<Expression::Base>(form >> 5), low_half(index)}.plus(addend),
               .section = low_half(section),
               .offset = low_half(offset),
               .site = {low_half(input), low_half(line), low_half(column)},
               .size = static_cast<std::uint8_t>(form >> 1 & 15),
               .wraps = (form & 1) != 0});
    });
}

void Module::add_piece(const Piece& piece) {
    Piece& last = last_piece_;
    if (last.size != 0 && last.site == piece.site && last.section == piece.section) {
        last.size += piece.size;
        return;
    }
    if (last.size != 0) {
        pieces_.push_back(
            {last.section, last.offset, last.size, last.site.input, last.site.line, last.site.column});
    }
    last = piece;
}

void Module::for_each_piece(const std::function<void(const Piece&)>& visit) const {
    pieces_.for_each([&](const auto& record) {
        const auto [section, offset, size, input, line, column] = record;
        visit({low_half(section), offset, size, {low_half(input), low_half(line), low_half(column)}});
    });
    if (last_piece_.size != 0) {
        visit(last_piece_);
    }
}

void Module::check_deferred_count() const {
    if (fixups_.size() + operations_.size() >= limits::deferred_values) {
        throw Runaway(
            fmt::format("more than {} values wait for the linker", with_commas(limits::deferred_values)));
    }
}

void Module::reserve_image_bytes(std::uint64_t count) {
    if (count > limits::image_bytes - image_bytes_) {
        throw Runaway(fmt::format("the image would be larger than {}", format_bytes(limits::image_bytes)));
    }
    image_bytes_ += count;
}

void Module::count_expansion(std::uint64_t statements, std::uint64_t bytes) {
    if (statements > limits::expanded_statements - expanded_statements_ ||
        bytes > limits::expanded_bytes - expanded_bytes_) {
        throw Runaway(fmt::format("macros, repeats and includes expand to more than {} statements or {}",
                                  with_commas(limits::expanded_statements),
                                  format_bytes(limits::expanded_bytes)));
    }
    expanded_statements_ += statements;
    expanded_bytes_ += bytes;
}

void check_fits(std::int64_t value, unsigned size, const char* place) {
    const unsigned bits = size * 8;
    const auto pattern = static_cast<Word>(value);
    if (pattern > low_bits(bits) && sign_extend(pattern, bits) != value) {
        throw Mistake(fmt::format("{} does not fit in {} bits", value, bits), place);
    }
}

} // namespace minuend::esi
