#include "tests/support/searches/writer.hpp"

#include <fmt/core.h>

namespace minuend::test {

SubleqWriter::SubleqWriter(unsigned word_bits, Choices& choices)
    : word_bits_(word_bits), keeps_z_clear_(choices.one_in(3)),
      jump_word_(choices.pick(std::array{"z", "z", "z", "nil", "junk"})) {}

Operand SubleqWriter::constant(Word value) const {
    return fmt::format("={:#x}", wrapped(value));
}

Operand SubleqWriter::new_label() {
    return fmt::format("l{}", ++labels_);
}

void SubleqWriter::line(std::string_view text) {
    text_ += fmt::format("        {}\n", text);
}

void SubleqWriter::comment(std::string_view text) {
    text_ += fmt::format("# {}\n", text);
}

void SubleqWriter::bind(const Operand& label) {
    text_ += label + ":\n";
}

void SubleqWriter::subtract(const Operand& source, const Operand& target, const Operand& branch) {
    line(fmt::format("subleq  {}, {}{}{}", source, target, branch.empty() ? "" : ", ", branch));
}

void SubleqWriter::add_constant(const Operand& target, Word value, const Operand& branch) {
    subtract(constant(-value), target, branch);
}

void SubleqWriter::set(const Operand& word, Word value) {
    clear(word);
    if (value != 0) {
        add_constant(word, value);
    }
}

void SubleqWriter::add(const Operand& source, const Operand& target) {
    if (!keeps_z_clear_) {
        clear("z");
    }
    subtract(source, "z");
    subtract("z", target);
    if (keeps_z_clear_) {
        clear("z");
    }
}

void SubleqWriter::copy(const Operand& source, const Operand& target) {
    clear(target);
    add(source, target);
}

void SubleqWriter::copy_negated(const Operand& source, const Operand& target) {
    clear(target);
    subtract(source, target);
}

void SubleqWriter::branch_if_not_negative(const Operand& word, const Operand& to) {
    const Operand not_positive = new_label();
    const Operand negative = new_label();
    add_constant(word, 0, not_positive);
    jump(to);
    bind(not_positive);
    add_constant(word, 1, negative);
    subtract(constant(1), word, to);
    bind(negative);
    subtract(constant(1), word);
}

} // namespace minuend::test
