#include "machines/esi/compiler/code_buffer.hpp"

#include "core/words.hpp"

#include <utility>

namespace minuend::esi::compiler {

CodeBuffer::CodeBuffer(std::uint32_t origin) : origin_(origin), pool_(new_label()) {
    numbers_ = {{0, Operand::of_register(esi_reg::zero)},
                {1, Operand::of_register(esi_reg::one)},
                {~0U, Operand::of_register(esi_reg::minus_one)}};
}

Operand CodeBuffer::new_label() {
    labels_.push_back(0);
    return {static_cast<std::uint32_t>(labels_.size() - 1), 0};
}

Operand CodeBuffer::add_constant(Constant value) {
    constants_.push_back(value);
    return pool_.plus(4 * (constants_.size() - 1));
}

Operand CodeBuffer::constant(std::uint32_t value) {
    const auto [entry, is_new] = numbers_.try_emplace(value);
    if (is_new) {
        entry->second = add_constant({Operand::absolute(value)});
    }
    return entry->second;
}

Operand CodeBuffer::negated_address(Operand address) {
    return add_constant({address, true});
}

Operand CodeBuffer::string(std::string_view text) {
    const Operand start = pool_.plus(4 * constants_.size());
    for (const char each : text) {
        add_constant({Operand::absolute(static_cast<unsigned char>(each))});
    }
    add_constant({});
    return start;
}

void CodeBuffer::subtract(Operand source, Operand target) {
    subtract(source, target, Operand::absolute(here() + 12));
}

void CodeBuffer::subtract(Operand source, Operand target, Operand branch) {
    words_.push_back(source);
    words_.push_back(target);
    words_.push_back(branch);
}

void CodeBuffer::jump(Operand branch) {
    subtract(Operand::of_register(esi_reg::z), Operand::of_register(esi_reg::z), branch);
}

void CodeBuffer::load_address(Operand target, Operand address) {
    clear(target);
    subtract(negated_address(address), target);
}

void CodeBuffer::append_to(Bytes& image) {
    bind(pool_);
    const std::size_t start = image.size();
    image.resize(start + (end() - origin_));
    std::uint8_t* next = image.data() + start;
    const auto put = [&](std::uint32_t value) {
        store_cell<std::uint32_t>(std::exchange(next, next + 4), value);
    };
    for (const Operand& each : words_) {
        put(address_of(each));
    }
    for (const Constant& each : constants_) {
        put(each.is_negated ? -address_of(each.value) : address_of(each.value));
    }
}

} // namespace minuend::esi::compiler
