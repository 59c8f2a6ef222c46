#include "tests/machines/esi/compiled_calls.hpp"

namespace minuend::test {

namespace {

constexpr int random_wide_cases = 600;

/// The edges of words and limbs, on both sides of zero.
std::vector<std::uint64_t> wide_edges() {
    std::vector<std::uint64_t> numbers{10, 0x123456789abcdef0};
    for (const int bit : {0, 30, 31, 32, 60, 63}) {
        const std::uint64_t power = std::uint64_t{1} << bit;
        numbers.insert(numbers.end(), {power - 1, power, power + 1, 0 - power});
    }
    return numbers;
}

void add_wide_division(CompiledCalls& calls, const std::string& sign,
                       const CompiledCalls::Arguments& operands, std::uint64_t quotient,
                       std::uint64_t remainder) {
    const std::string prefix = sign == "u" ? "__u" : "__";
    calls.expect(prefix + "divdi3", operands, quotient);
    calls.expect(prefix + "moddi3", operands, remainder);
    calls.add("__subleq_" + sign + "divrem64", operands, [=](const auto& got) {
        REQUIRE(CompiledCalls::Arguments(&got.r[21], &got.r[25]) ==
                CompiledCalls::words(quotient, remainder));
    });
}

void add_wide_arithmetic(CompiledCalls& calls, std::uint64_t a, std::uint64_t b) {
    const CompiledCalls::Arguments operands = CompiledCalls::words(a, b);
    calls.expect("__muldi3", operands, a * b);
    if (b == 0) {
        add_wide_division(calls, "u", operands, 0, a);
        add_wide_division(calls, "s", operands, 0, a);
        return;
    }
    add_wide_division(calls, "u", operands, a / b, a % b);
    const auto left = static_cast<std::int64_t>(a);
    const auto right = static_cast<std::int64_t>(b);
    // The host traps on the most negative number over -1.
    add_wide_division(calls, "s", operands, right == -1 ? 0 - a : left / right,
                      right == -1 ? 0 : left % right);
}

void add_wide_shifts(CompiledCalls& calls, std::uint64_t value, std::uint32_t places) {
    const CompiledCalls::Arguments operands = CompiledCalls::words(value, places);
    calls.expect<std::uint64_t>("__ashldi3", operands, places < 64 ? value << places : 0);
    calls.expect<std::uint64_t>("__lshrdi3", operands, places < 64 ? value >> places : 0);
    calls.expect("__ashrdi3", operands, static_cast<std::int64_t>(value) >> std::min(places, 63U));
}

void add_wide_fill(CompiledCalls& calls, unsigned size, std::uint32_t first, std::uint32_t count,
                   std::uint32_t value) {
    CompiledCalls::Buffer wanted;
    wanted.fill(CompiledCalls::unwritten);
    auto bytes = std::bit_cast<std::array<std::uint8_t, sizeof wanted>>(wanted);
    for (std::uint32_t index = first; index < first + count; ++index) {
        store_word(&bytes[index * size], size, value);
    }
    wanted = std::bit_cast<CompiledCalls::Buffer>(bytes);
    const std::uint32_t address = calls.buffer() + first * size;
    calls.add(fmt::format("__subleq_memset{}", 8 * size), {address, value, count}, [=](const auto& got) {
        REQUIRE(got.buffer == wanted);
        REQUIRE(got.r[20] == address);
    });
}

} // namespace

TEST_CASE("the runtime's 64-bit products, quotients and remainders are C++'s") {
    CompiledCalls calls;
    for (const std::uint64_t a : wide_edges()) {
        for (const std::uint64_t b : wide_edges()) {
            add_wide_arithmetic(calls, a, b);
        }
    }
    std::mt19937_64 random(1);
    for (int count = 0; count < random_wide_cases; ++count) {
        const std::uint64_t a = patterned_integer(random);
        const std::uint64_t b = patterned_integer(random);
        add_wide_arithmetic(calls, count % 4 == 0 ? a * b : a, b);
    }
    calls.run();
}

TEST_CASE("the runtime's 64-bit shifts are C++'s") {
    CompiledCalls calls;
    for (const std::uint64_t value : wide_edges()) {
        for (const std::uint32_t places : {0U, 1U, 31U, 32U, 33U, 63U, 64U, 0x7fffffffU, 0x80000000U, ~0U}) {
            add_wide_shifts(calls, value, places);
        }
    }
    std::mt19937_64 random(2);
    for (int count = 0; count < random_wide_cases; ++count) {
        add_wide_shifts(calls, patterned_bits(random), count % 64);
    }
    calls.run();
}

TEST_CASE("the runtime fills memory with words and halfwords") {
    CompiledCalls calls;
    std::mt19937 random(3);
    for (const unsigned size : {2U, 4U}) {
        for (std::uint32_t first = 1; first <= 2; ++first) {
            for (std::uint32_t count = 0; (first + count) * size < sizeof(CompiledCalls::Buffer); ++count) {
                add_wide_fill(calls, size, first, count, static_cast<std::uint32_t>(random()));
            }
        }
    }
    calls.run();
}

} // namespace minuend::test
