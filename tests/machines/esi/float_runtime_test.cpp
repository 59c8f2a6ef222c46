#include "tests/machines/esi/compiled_calls.hpp"

#include <cmath>
#include <complex>
#include <limits>

namespace minuend::test {

namespace {

constexpr int random_float_cases = 1000;

template <typename Real>
struct FloatFormat {
    static constexpr bool single = sizeof(Real) == 4;
    using Bits = std::conditional_t<single, std::uint32_t, std::uint64_t>;
    using Limits = std::numeric_limits<Real>;

    static constexpr int fraction_bits = Limits::digits - 1;
    static constexpr int bias = Limits::max_exponent - 1;
    static constexpr Bits quiet_bit = Bits{1} << (fraction_bits - 1);

    /// Puts the format's letter in a routine's name, in the place of `?`.
    static std::string name(std::string pattern) {
        pattern[pattern.find('?')] = single ? 's' : 'd';
        return "__" + pattern;
    }

    static Real quieted(Real nan) { return std::bit_cast<Real>(std::bit_cast<Bits>(nan) | quiet_bit); }

    static Real make(bool negative, int exponent_field, std::uint64_t fraction) {
        const auto field = static_cast<Bits>(std::clamp(exponent_field, 0, 2 * bias + 1));
        return std::bit_cast<Real>(static_cast<Bits>(Bits{negative} << (8 * sizeof(Real) - 1) |
                                                     field << fraction_bits |
                                                     (fraction & (2 * quiet_bit - 1))));
    }

    /// A number whose exponent is within `spread` of `exponent`, as far as the format goes.
    static Real near(std::mt19937_64& random, int exponent, int spread) {
        const bool negative = random() % 2 == 0;
        const int offset = static_cast<int>(random() % (2 * spread + 1)) - spread;
        return make(negative, bias + exponent + offset, patterned_bits(random));
    }

    static std::vector<Real> edges() {
        std::vector<Real> numbers;
        for (const bool negative : {false, true}) {
            for (const int field : {0, 1, bias, 2 * bias, 2 * bias + 1}) {
                for (const Bits fraction : {Bits{0}, Bits{1}, quiet_bit, 2 * quiet_bit - 1}) {
                    numbers.push_back(make(negative, field, fraction));
                }
            }
            // Times the successor of 1, this misses a tie only by the product's very last bit.
            numbers.push_back(make(negative, bias, quiet_bit + 1));
            numbers.push_back(make(negative, bias - 1, 0));
            numbers.push_back(make(negative, bias - fraction_bits - 1, 0));
        }
        return numbers;
    }

    /// Every pair of edges, and random pairs that cancel, overlap, or come close to the ends of the range.
    static std::vector<std::pair<Real, Real>> pairs(int random_count) {
        std::vector<std::pair<Real, Real>> all;
        for (const Real a : edges()) {
            for (const Real b : edges()) {
                all.emplace_back(a, b);
            }
        }
        std::mt19937_64 random(4);
        for (int count = 0; count < random_count; ++count) {
            const int exponent = static_cast<int>(random() % (2 * bias + 1)) - bias;
            const int others[] = {exponent, exponent, 0, -bias - exponent, bias - exponent, exponent + bias};
            const Real a = near(random, exponent, 0);
            all.emplace_back(a, near(random, others[count % 6], count % 6 == 0 ? 1 : fraction_bits + 12));
        }
        return all;
    }
};

/// Hosts differ in which NaN they return. The runtime's is its first NaN operand, or else the default one.
template <typename Real>
void add_float_operation(CompiledCalls& calls, const std::string& pattern, Real a, Real b, Real wanted) {
    using Format = FloatFormat<Real>;
    if (std::isnan(wanted)) {
        const Real infinity = Format::Limits::infinity();
        wanted = Format::quieted(std::isnan(a) ? a : std::isnan(b) ? b : infinity);
    }
    calls.expect(Format::name(pattern), CompiledCalls::words(a, b), wanted);
}

template <typename Integer, typename Real>
void add_conversion_to_integer(CompiledCalls& calls, const std::string& pattern, Real value) {
    using Limits = std::numeric_limits<Integer>;
    const Real whole = std::trunc(value);
    const bool fits =
        whole >= static_cast<Real>(Limits::min()) && whole < std::ldexp(Real{1}, Limits::digits);
    const Integer nearest = std::signbit(value) ? Limits::min() : Limits::max();
    calls.expect(FloatFormat<Real>::name(pattern), CompiledCalls::words(value),
                 fits ? static_cast<Integer>(whole) : nearest);
}

template <typename Integer, typename Real>
void add_conversion_from_integer(CompiledCalls& calls, const std::string& pattern, std::uint64_t bits) {
    const auto value = static_cast<Integer>(bits);
    calls.expect(FloatFormat<Real>::name(pattern), CompiledCalls::words(value), static_cast<Real>(value));
}

/// Annex G lets a NaN stand beside an infinity, and leaves the rounding open.
template <typename Real>
void add_complex_operation(CompiledCalls& calls, const std::string& pattern, const std::array<Real, 4>& parts,
                           std::complex<double> wanted) {
    using Format = FloatFormat<Real>;
    calls.add_function<std::array<Real, 2>>(
        Format::name(pattern), CompiledCalls::words(parts), [=](std::array<Real, 2> got) {
            const double size = std::abs(wanted);
            const double tolerance = std::isfinite(size) ? 4 * Format::Limits::epsilon() * size : 0;
            for (const auto& [part, exact] : {std::pair{got[0], wanted.real()}, {got[1], wanted.imag()}}) {
                INFO(part << " for " << exact);
                REQUIRE((std::isnan(exact) ? std::isnan(part)
                                           : part == exact || std::abs(part - exact) <= tolerance));
            }
        });
}

template <typename Real>
void add_complex_operations(CompiledCalls& calls, const std::array<Real, 4>& parts) {
    const std::complex<double> left(parts[0], parts[1]);
    const std::complex<double> right(parts[2], parts[3]);
    add_complex_operation(calls, "mul?c3", parts, left * right);
    add_complex_operation(calls, "div?c3", parts, left / right);
}

template <typename Real>
Real power_by_squaring(Real base, std::int32_t exponent) {
    Real result = 1;
    for (std::int32_t rest = exponent; rest != 0; rest /= 2) {
        result *= rest % 2 != 0 ? base : 1;
        base *= base;
    }
    return exponent < 0 ? 1 / result : result;
}

} // namespace

TEMPLATE_TEST_CASE("the runtime's floating-point arithmetic is the host's", "", float, double) {
    using Format = FloatFormat<TestType>;
    CompiledCalls calls;
    for (const auto& [a, b] : Format::pairs(random_float_cases)) {
        add_float_operation(calls, "add?f3", a, b, a + b);
        add_float_operation(calls, "sub?f3", a, b, a - b);
        add_float_operation(calls, "mul?f3", a, b, a * b);
        add_float_operation(calls, "div?f3", a, b, a / b);
    }
    for (const TestType value : Format::edges()) {
        calls.expect(Format::name("neg?f2"), CompiledCalls::words(value), -value);
    }
    calls.run();
}

TEMPLATE_TEST_CASE("the runtime's floating-point comparisons are the host's", "", float, double) {
    using Format = FloatFormat<TestType>;
    CompiledCalls calls;
    std::size_t turn = 0;
    for (const auto& [a, b] : Format::pairs(random_float_cases / 4)) {
        const bool unordered = std::isunordered(a, b);
        const int order = a < b ? -1 : a > b ? 1 : 0;
        const char* const one_if_unordered[] = {"eq?f2", "ne?f2", "lt?f2", "le?f2", "cmp?f2"};
        const CompiledCalls::Arguments operands = CompiledCalls::words(a, b);
        calls.expect(Format::name(one_if_unordered[turn % 5]), operands, unordered ? 1 : order);
        calls.expect(Format::name(turn % 2 == 0 ? "gt?f2" : "ge?f2"), operands, unordered ? -1 : order);
        calls.expect(Format::name("unord?f2"), operands, unordered ? 1 : 0);
        ++turn;
    }
    calls.run();
}

TEMPLATE_TEST_CASE("the runtime converts floating point to integers, and saturates", "", float, double) {
    using Format = FloatFormat<TestType>;
    std::vector<TestType> values = Format::edges();
    for (const int bits : {30, 31, 32, 59, 63, 64}) {
        const TestType power = std::ldexp(TestType{1}, bits);
        for (const TestType value : {std::nextafter(power, TestType{0}), power, power + 1}) {
            values.insert(values.end(), {value, -value});
        }
    }
    std::mt19937_64 random(5);
    for (int count = 0; count < random_float_cases / 2; ++count) {
        values.push_back(Format::near(random, 32, 35));
    }
    CompiledCalls calls;
    for (const TestType value : values) {
        add_conversion_to_integer<std::int32_t>(calls, "fix?fsi", value);
        add_conversion_to_integer<std::int64_t>(calls, "fix?fdi", value);
        add_conversion_to_integer<std::uint32_t>(calls, "fixuns?fsi", value);
        add_conversion_to_integer<std::uint64_t>(calls, "fixuns?fdi", value);
    }
    calls.run();
}

TEMPLATE_TEST_CASE("the runtime converts integers to floating point as the host does", "", float, double) {
    std::vector<std::uint64_t> values;
    for (int bit = 0; bit < 64; ++bit) {
        const std::uint64_t power = std::uint64_t{1} << bit;
        const std::uint64_t tie = power + (power >> std::numeric_limits<TestType>::digits);
        values.insert(values.end(), {power - 1, 0 - power, tie, tie + 1});
    }
    std::mt19937_64 random(6);
    for (int count = 0; count < random_float_cases / 2; ++count) {
        values.push_back(patterned_integer(random));
    }
    CompiledCalls calls;
    for (const std::uint64_t value : values) {
        add_conversion_from_integer<std::int32_t, TestType>(calls, "floatsi?f", value);
        add_conversion_from_integer<std::int64_t, TestType>(calls, "floatdi?f", value);
        add_conversion_from_integer<std::uint32_t, TestType>(calls, "floatunsi?f", value);
        add_conversion_from_integer<std::uint64_t, TestType>(calls, "floatundi?f", value);
    }
    calls.run();
}

TEST_CASE("the runtime converts between float and double as the host does") {
    std::vector<float> singles = FloatFormat<float>::edges();
    std::vector<double> doubles = FloatFormat<double>::edges();
    std::mt19937_64 random(7);
    for (int count = 0; count < random_float_cases; ++count) {
        singles.push_back(FloatFormat<float>::near(random, 0, 140));
        doubles.push_back(FloatFormat<double>::near(random, count % 3 * 132 - 138, 16));
    }
    CompiledCalls calls;
    for (const float value : singles) {
        calls.expect("__extendsfdf2", CompiledCalls::words(value), static_cast<double>(value));
    }
    for (const double value : doubles) {
        calls.expect("__truncdfsf2", CompiledCalls::words(value), static_cast<float>(value));
    }
    calls.run();
}

TEMPLATE_TEST_CASE("the runtime raises floating point to integer powers", "", float, double) {
    using Format = FloatFormat<TestType>;
    CompiledCalls calls;
    std::mt19937_64 random(8);
    for (const std::int32_t exponent : {0, 1, -1, 2, 3, -6, 13, 100, -1001, INT32_MAX, INT32_MIN}) {
        for (const TestType base : {TestType{0}, TestType{-1}, TestType{10}, Format::near(random, 0, 1)}) {
            calls.expect(Format::name("powi?f2"), CompiledCalls::words(base, exponent),
                         power_by_squaring(base, exponent));
        }
    }
    calls.run();
}

TEMPLATE_TEST_CASE("the runtime's complex products and quotients are the host's", "", float, double) {
    using Format = FloatFormat<TestType>;
    const TestType infinity = Format::Limits::infinity();
    const TestType edges[] = {0, -2, infinity, -infinity, Format::Limits::quiet_NaN()};
    CompiledCalls calls;
    for (int index = 0; index < 5 * 5 * 5 * 5; ++index) {
        add_complex_operations<TestType>(
            calls, {edges[index % 5], edges[index / 5 % 5], edges[index / 25 % 5], edges[index / 125]});
    }
    std::mt19937_64 random(9);
    for (int count = 0; count < random_float_cases / 10; ++count) {
        std::array<TestType, 4> parts{};
        for (TestType& part : parts) {
            part = Format::near(random, 0, 8);
        }
        add_complex_operations(calls, parts);
    }
    calls.run();
}

TEST_CASE("the runtime's complex arithmetic survives parts whose products overflow") {
    const double huge = 0x1p1000;
    const double infinity = std::numeric_limits<double>::infinity();
    const double nan = std::numeric_limits<double>::quiet_NaN();
    CompiledCalls calls;
    calls.expect("__divdc3", CompiledCalls::words(4 * huge, 2 * huge, huge, huge), std::array{3.0, -1.0});
    calls.expect("__muldc3", CompiledCalls::words(huge, nan, huge, -huge), std::array{infinity, -infinity});
    calls.expect("__muldc3", CompiledCalls::words(nan, huge, huge, 1.0), std::array{-infinity, infinity});
    calls.run();
}

} // namespace minuend::test
