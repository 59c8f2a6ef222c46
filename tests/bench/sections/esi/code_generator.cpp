#include "tests/bench/sections/esi/code_generator.hpp"

#include "core/error.hpp"

#include <algorithm>

namespace minuend::bench {

namespace {

namespace reg {
constexpr std::uint32_t handler = 0, z = 12, sp = 16, ra = 20, zero = 144, one = 156, t0 = 160, t1 = 164;
constexpr std::uint32_t numbered(unsigned number) {
    return 16 + 4 * number;
}
constexpr std::uint32_t result = numbered(20), argument = numbered(21), second_argument = numbered(22);
constexpr std::uint32_t data = numbered(31);
/// R3 to R6 hold values, and R7 a loop's count or the handler while interrupts are off.
constexpr unsigned first_value = 3, values = 4;
constexpr std::uint32_t spare = numbered(first_value + values);
constexpr std::uint32_t through = 1;
} // namespace reg

/// The task's data starts with flags that are never written; most of a kernel's branches go by such.
constexpr std::uint32_t flag_words = 256;
constexpr std::uint32_t data_words = 4096;

std::uint32_t routine_named(const SymbolTable& kernel, const std::string& name) {
    if (const auto address = kernel.find(name)) {
        return static_cast<std::uint32_t>(*address);
    }
    throw Error("the kernel has no routine " + name);
}

} // namespace

CodeGenerator::CodeGenerator(GeneratedCode& code, const SymbolTable& kernel, std::mt19937& random)
    : code_(code), random_(random), load_byte_(routine_named(kernel, "__subleq_lb")) {
    for (const std::string name : {"and", "or", "xor", "mul", "srl_8", "srl_16", "sra_24"}) {
        binary_routines_.push_back(routine_named(kernel, "__subleq_" + name));
    }
}

std::uint32_t CodeGenerator::add_function(unsigned statements, const std::vector<std::uint32_t>& helpers) {
    const std::uint32_t start = code_.end();
    std::vector<std::uint32_t> kept{reg::ra};
    for (unsigned index = 0; index <= reg::values; ++index) {
        kept.push_back(reg::numbered(reg::first_value + index));
    }
    for (const std::uint32_t each : kept) {
        subleq(constant(4), reg::sp);
        subleq(reg::sp | reg::through, reg::sp | reg::through);
        subleq(each, reg::sp | reg::through);
    }
    for (unsigned index = 0; index < reg::values; ++index) {
        const Operand first = index % 2 == 0 ? Operand(reg::argument) : constant(below(4096));
        move(reg::numbered(reg::first_value + index), first);
    }
    for (unsigned count = 0; count < statements; ++count) {
        add_statement(helpers);
    }
    subleq(reg::result, reg::result);
    for (unsigned index = 0; index < reg::values; ++index) {
        subleq(reg::numbered(reg::first_value + index), reg::result);
    }
    std::ranges::reverse(kept);
    for (const std::uint32_t each : kept) {
        subleq(each, each);
        subleq(reg::sp | reg::through, each);
        subleq(constant(-4U), reg::sp);
    }
    subleq(reg::z, reg::z, reg::ra | reg::through);
    place_pool();
    return start;
}

void CodeGenerator::add_statement(const std::vector<std::uint32_t>& helpers) {
    const std::uint32_t percent = below(100);
    if (percent < 20) {
        add_condition();
    } else if (percent < 23) {
        add_loop();
    } else if (percent < 27) {
        add_critical_section();
    } else if (percent < 32) {
        add_runtime_call();
    } else if (percent < 34 && !helpers.empty()) {
        move(reg::argument, any_register());
        call({helpers[below(helpers.size())], Operand::Kind::own});
        add(any_register(), reg::result);
    } else {
        add_simple_statements(1);
    }
}

void CodeGenerator::add_simple_statements(unsigned count) {
    for (; count > 0; --count) {
        const std::uint32_t target = any_register();
        const std::uint32_t source = any_register();
        switch (below(8)) {
        case 0: move(target, source); break;
        case 1:
        case 2: add(target, source); break;
        case 3: subleq(source == target ? reg::one : source, target); break;
        case 4: subleq(constant(below(512) - 256), target); break;
        case 5:
        case 6:
            point_at_data(4 * (flag_words + below(data_words)));
            add(target, reg::t0 | reg::through);
            break;
        default:
            point_at_data(4 * (flag_words + below(data_words)));
            move(reg::t0 | reg::through, source);
            break;
        }
    }
}

void CodeGenerator::add_condition() {
    Operand bound = reg::zero;
    std::uint32_t tested = any_register();
    if (below(4) != 0) {
        point_at_data(4 * below(flag_words));
        move(reg::t1, reg::t0 | reg::through);
        tested = reg::t1;
        bound = constant(-below(2));
    }
    branch_over(bound, tested, [&] { add_simple_statements(1 + below(3)); });
}

void CodeGenerator::add_loop() {
    move(reg::spare, constant(2 + below(7)));
    const std::uint32_t top = code_.end();
    add_simple_statements(1 + below(3));
    branch_over(reg::one, reg::spare, [&] { subleq(reg::z, reg::z, {top, Operand::Kind::own}); });
}

void CodeGenerator::add_critical_section() {
    move(reg::spare, reg::handler);
    subleq(reg::handler, reg::handler);
    add_simple_statements(1 + below(3));
    add(reg::handler, reg::spare);
}

void CodeGenerator::add_runtime_call() {
    if (below(3) == 0) {
        point_at_data(4 * flag_words + below(4 * data_words));
        move(reg::argument, reg::t0);
        call(load_byte_);
    } else {
        move(reg::argument, any_register());
        move(reg::second_argument, constant(below(65536)));
        call(binary_routines_[below(binary_routines_.size())]);
    }
    add(any_register(), reg::result);
}

void CodeGenerator::subleq(Operand source, Operand target) {
    subleq(source, target, {code_.end() + 12, Operand::Kind::own});
}

void CodeGenerator::subleq(Operand source, Operand target, Operand branch) {
    emit(source);
    emit(target);
    emit(branch);
}

void CodeGenerator::emit(Operand operand) {
    if (operand.kind != Operand::Kind::fixed) {
        code_.addresses.push_back(static_cast<std::uint32_t>(code_.words.size()));
    }
    if (operand.kind == Operand::Kind::pool) {
        pool_uses_.push_back(code_.words.size());
    }
    code_.words.push_back(operand.value);
}

void CodeGenerator::branch_over(Operand source, Operand target, const std::function<void()>& skipped) {
    subleq(source, target);
    const std::size_t branch = code_.words.size() - 1;
    skipped();
    code_.words[branch] = code_.end();
}

void CodeGenerator::add(Operand target, Operand source) {
    subleq(reg::z, reg::z);
    subleq(source, reg::z);
    subleq(reg::z, target);
}

void CodeGenerator::move(Operand target, Operand source) {
    subleq(reg::z, reg::z);
    subleq(source, reg::z);
    subleq(target, target);
    subleq(reg::z, target);
}

void CodeGenerator::call(Operand function) {
    subleq(reg::ra, reg::ra);
    pool_.push_back({-(code_.end() + 24), true});
    subleq({static_cast<std::uint32_t>(pool_.size() - 1), Operand::Kind::pool}, reg::ra);
    subleq(reg::z, reg::z, function);
}

void CodeGenerator::point_at_data(std::uint32_t offset) {
    move(reg::t0, reg::data);
    subleq(constant(-offset), reg::t0);
}

CodeGenerator::Operand CodeGenerator::constant(std::uint32_t value) {
    const auto found = std::ranges::find_if(
        pool_, [&](const PoolWord& word) { return word.value == value && !word.is_return_address; });
    const auto index = static_cast<std::uint32_t>(found - pool_.begin());
    if (found == pool_.end()) {
        pool_.push_back({value, false});
    }
    return {index, Operand::Kind::pool};
}

/// As in compiled code, a function's constants lie right after it.
void CodeGenerator::place_pool() {
    for (const std::size_t use : pool_uses_) {
        code_.words[use] = code_.end() + 4 * code_.words[use];
    }
    for (const PoolWord& word : pool_) {
        if (word.is_return_address) {
            code_.negated_addresses.push_back(static_cast<std::uint32_t>(code_.words.size()));
        }
        code_.words.push_back(word.value);
    }
    pool_.clear();
    pool_uses_.clear();
}

std::uint32_t CodeGenerator::any_register() {
    return reg::numbered(reg::first_value + below(reg::values));
}

} // namespace minuend::bench
