#pragma once

#include "core/symbols.hpp"

#include <functional>
#include <random>
#include <vector>

namespace minuend::bench {

/// ESI code and data for the addresses from `base`, with the places that must change if it is moved.
struct GeneratedCode {
    std::uint32_t base = 0;
    std::vector<std::uint32_t> words;
    std::vector<std::uint32_t> addresses;         ///< indices of the words that hold one of its own
    std::vector<std::uint32_t> negated_addresses; ///< the same, for negated ones

    std::uint32_t end() const { return base + 4 * static_cast<std::uint32_t>(words.size()); }
};

/// Makes up functions with the instruction mix of the compiler's. Each takes R21 and returns R20, and
/// touches no memory but the stack and the task's data, which R31 points at.
class CodeGenerator {
public:
    /// `kernel` names the runtime's routines.
    CodeGenerator(GeneratedCode& code, const SymbolTable& kernel, std::mt19937& random);

    /// Adds a function that may call those in `helpers`, and returns its address.
    std::uint32_t add_function(unsigned statements, const std::vector<std::uint32_t>& helpers);

private:
    /// An address, which is relocated if it lies in this code; or a word of the function's pool.
    struct Operand {
        enum class Kind : std::uint8_t { fixed, own, pool };
        Operand(std::uint32_t address, Kind how = Kind::fixed) : value(address), kind(how) {}
        std::uint32_t value;
        Kind kind;
    };
    struct PoolWord {
        std::uint32_t value;
        bool is_return_address;
    };

    void add_statement(const std::vector<std::uint32_t>& helpers);
    void add_simple_statements(unsigned count);
    void add_condition();
    void add_loop();
    void add_critical_section();
    void add_runtime_call();

    void subleq(Operand source, Operand target);
    void subleq(Operand source, Operand target, Operand branch);
    void emit(Operand operand);
    /// Runs `skipped` between an instruction and the place that it branches to.
    void branch_over(Operand source, Operand target, const std::function<void()>& skipped);
    void add(Operand target, Operand source);
    void move(Operand target, Operand source);
    void call(Operand function);
    /// Points T0 at a word of the task's data.
    void point_at_data(std::uint32_t offset);
    Operand constant(std::uint32_t value);
    void place_pool();

    std::uint32_t below(std::uint32_t limit) { return static_cast<std::uint32_t>(random_() % limit); }
    std::uint32_t any_register();

    GeneratedCode& code_;
    std::mt19937& random_;
    std::vector<std::uint32_t> binary_routines_;
    std::uint32_t load_byte_;
    std::vector<PoolWord> pool_;
    std::vector<std::size_t> pool_uses_; ///< indices of operands that hold an index into the pool
};

} // namespace minuend::bench
