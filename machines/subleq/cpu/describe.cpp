#include "machines/subleq/cpu/describe.hpp"

#include <fmt/core.h>

namespace minuend::subleq {

namespace {

std::string operand_name(const SubleqMachine& machine, Word word, bool is_branch, Address pc) {
    const Spec& spec = machine.spec();
    const std::int64_t as_signed = sign_extend(word, spec.shape.word_bits);
    if (spec.relative) {
        return fmt::format("{:+}", is_branch || !spec.wrap ? as_signed : static_cast<std::int64_t>(word));
    }
    if (is_branch && !spec.branch_pointer && word == pc + spec.length()) {
        return "next";
    }
    const Address address = spec.is_indirect(word) ? word - 1 : word;
    const Symbol* symbol = machine.program().symbols.nearest(address);
    const std::string name = address == spec.io_port ? fmt::format("{}", as_signed)
                             : symbol != nullptr && symbol->address == address
                                 ? symbol->name
                                 : fmt::format("{:#x}", address);
    return spec.is_indirect(word) ? "[" + name + "]" : name;
}

std::string operand_list(const SubleqMachine& machine, std::span<const Word> words, Address pc) {
    std::string text;
    for (unsigned i = 0; i < machine.spec().operand_count; ++i) {
        text += i == 0 ? "" : ", ";
        text += operand_name(machine, words[i], i == machine.spec().branch, pc);
    }
    return text;
}

std::string effect_of(const Spec& spec, const Cpu::Instruction& done) {
    using Form = Cpu::Instruction::Form;
    const std::int64_t value = sign_extend(done.result, spec.shape.word_bits);
    switch (done.form) {
    case Form::input: return fmt::format("input [{:#x}] = {}", done.addresses[spec.result], value);
    case Form::output: return fmt::format("output {}", value);
    case Form::exit: return fmt::format("exit {}", value);
    case Form::subtract: break;
    }
    return fmt::format("[{:#x}] = {}", done.addresses[spec.result], value);
}

} // namespace

std::string describe_place(const SubleqMachine& machine, Address address) {
    std::string name = machine.program().symbols.describe(address);
    if (const std::string line = machine.program().describe_line(address); !line.empty()) {
        name += (name.empty() ? "" : ", ") + line;
    }
    return name.empty() ? fmt::format("{:#x}", address) : fmt::format("{:#x} ({})", address, name);
}

std::string describe_operands(const SubleqMachine& machine, Address pc) {
    const Spec& spec = machine.spec();
    std::array<Word, Spec::max_operands> words{};
    for (unsigned i = 0; i < spec.operand_count; ++i) {
        const std::optional<Word> word = machine.bus().peek((pc + i * spec.stride()) & spec.address_mask());
        if (!word) {
            return {};
        }
        words[i] = *word;
    }
    return operand_list(machine, words, pc);
}

std::string describe_retired(const SubleqMachine& machine) {
    return describe_retired(machine, machine.counters().instructions, machine.cpu().instruction());
}

std::string describe_retired(const SubleqMachine& machine, std::uint64_t number,
                             const Cpu::Instruction& done) {
    const Spec& spec = machine.spec();
    const bool jumped = done.taken && done.addresses[spec.branch] != done.pc + spec.length();
    return fmt::format("{:>10}  {:<28}  {:<32}  {}{}{}", number, describe_place(machine, done.pc),
                       operand_list(machine, done.words, done.pc), effect_of(spec, done),
                       jumped ? ", taken" : "", done.interrupted ? ", interrupt" : "");
}

std::string describe_transfer(const SubleqMachine& machine, std::uint64_t clock, const Cpu::Tick& tick) {
    const unsigned width = 2 + machine.spec().shape.word_bits / 4;
    const Transfer& transfer = tick.transfer;
    return fmt::format("{:>12}clock {:<10} {:<7} {:#0{}x} {} {:#0{}x}{}", "", clock, name_of(transfer.kind),
                       transfer.address, width, transfer.is_write() ? "<-" : "->", transfer.data, width,
                       tick.clocks > 1 ? fmt::format("  waits {}", tick.clocks - 1) : "");
}

} // namespace minuend::subleq
