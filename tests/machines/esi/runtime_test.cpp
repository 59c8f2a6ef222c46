#include "tests/machines/esi/sources.hpp"

#include <array>
#include <catch2/catch.hpp>
#include <fmt/core.h>
#include <map>
#include <random>
#include <set>

namespace minuend::test {

namespace {

using U32 = std::uint32_t;

/// Makes many calls in one run of a guest. Each has a buffer of its own, and leaves a copy of R3 to R31.
/// Z and T0 to T15 hold rubbish at each call.
class RuntimeCalls {
public:
    static constexpr U32 buffer_bytes = 96;
    using Buffer = std::array<std::uint8_t, buffer_bytes>;

    struct Result {
        std::array<U32, 32> r{};
        Buffer buffer{};
    };
    using Check = std::function<void(const Result&)>;

    explicit RuntimeCalls(U32 buffers_at = 0x1000000) : buffers_at_(buffers_at) {}

    /// The address of the next call's buffer.
    U32 buffer() const { return buffers_at_ + buffer_bytes * static_cast<U32>(calls_.size()); }

    /// R20 starts as a copy of R21, which is where the constant left shifts want it.
    void add(const std::string& routine, U32 r21, U32 r22, U32 r23, Check check,
             const Buffer& contents = {}) {
        table_ += fmt::format(".word __subleq_{}, {}, {}, {}, {}\n", routine, r21, r21, r22, r23);
        calls_.push_back(
            {fmt::format("{}({:#x}, {:#x}, {:#x})", routine, r21, r22, r23), std::move(check), contents});
    }

    /// Makes a routine of these statements.
    void define(const std::string& routine, const std::string& statements) {
        routines_ += fmt::format("__subleq_{}: {}\nret\n", routine, statements);
    }

    /// A routine that returns R20, and must keep R23 as the compiler expects.
    void add_operator(const std::string& routine, U32 left, U32 right, U32 wanted,
                      const Buffer& contents = {}) {
        add(
            routine, left, right, 23,
            [=](const Result& got) { REQUIRE(std::pair(got.r[20], got.r[23]) == std::pair(wanted, 23U)); },
            contents);
    }

    /// Checks every call on both machines, and gives the mean of their instructions.
    double run() const {
        const Program program = linked({source(driver + table_ + ".word 0\n" + routines_)});
        const std::uint64_t instructions = run_on("esi", program);
        REQUIRE(run_on("esi-napkin", program) == instructions);
        return static_cast<double>(instructions) / static_cast<double>(calls_.size()) - driver_instructions;
    }

private:
    std::uint64_t run_on(const std::string& machine, const Program& program) const {
        Rig rig({.machine = machine}, program);
        Bus& bus = rig.machine->bus();
        for (U32 index = 0; index < calls_.size(); ++index) {
            for (U32 offset = 0; offset < buffer_bytes; offset += 4) {
                bus.poke(buffers_at_ + index * buffer_bytes + offset,
                         load_word(&calls_[index].contents[offset], 4));
            }
        }
        rig.machine->state_changed();
        REQUIRE(rig.run(200'000'000) == Stop::halted);
        for (const char* kept : {"SP", "FP", "ZERO", "ONE", "MINUS_ONE", "INT_HANDLER", "SYSCALL_JMPTGT"}) {
            INFO(kept);
            const Address address = program.symbols.find(kept).value_or(1);
            REQUIRE(bus.peek(address) == load_word(&program.image[address], 4));
        }
        for (U32 index = 0; index < calls_.size(); ++index) {
            INFO(calls_[index].text);
            calls_[index].check(result_of(bus, index));
        }
        return rig.machine->counters().instructions;
    }

    struct Call {
        std::string text;
        Check check;
        Buffer contents;
    };

    static constexpr double driver_instructions = 192; ///< for each call
    static constexpr U32 results_at = 0x2000000;
    static constexpr const char* driver = R"(
        .include "lib/runtime.s"
        variable next_call, calls
        variable next_result, 0x2000000
        variable routine
        .text
main:   .irp kept, 3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,24,25,26,27,28,29,30,31
        li      R\kept, \kept
        .endr
1:      .irp register, routine, R20, R21, R22, R23
        mov     \register, next_call|I
        addi    next_call, 4
        .endr
        blez    routine, 2f
        .irp scratch, Z, T0, T1, T2, T3, T4, T5, T6, T7, T8, T9, T10, T11, T12, T13, T14, T15
        sub     \scratch, next_call
        .endr
        li      RA, 3f
        subleq  INT_Z, INT_Z, routine|I
3:      .set    register, R3
        .rept   29
        mov     next_result|I, register
        addi    next_result, 4
        .set    register, register + 4
        .endr
        jmp     1b
2:      halt
calls:
)";

    Result result_of(const Bus& bus, U32 index) const {
        Result result;
        bool others_kept = true;
        for (U32 number = 3; number < 32; ++number) {
            result.r[number] =
                static_cast<U32>(bus.peek(results_at + 4 * (29 * index + number - 3)).value_or(0));
            others_kept = others_kept && ((number >= 20 && number <= 23) || result.r[number] == number);
        }
        REQUIRE(others_kept);
        for (U32 offset = 0; offset < buffer_bytes; offset += 4) {
            store_word(&result.buffer[offset], 4,
                       bus.peek(buffers_at_ + index * buffer_bytes + offset).value_or(0));
        }
        return result;
    }

    U32 buffers_at_;
    std::string table_;
    std::string routines_;
    std::vector<Call> calls_;
};

/// The edges of the word, and random numbers of every length.
std::vector<U32> awkward_numbers(std::size_t random_count) {
    std::vector<U32> numbers{0,          1,          2,          3,          0x3fffffff,
                             0x40000000, 0x40000001, 0x7fffffff, 0x80000000, 0x80000001,
                             0xc0000000, 0xfffffffe, 0xffffffff};
    std::mt19937 random(11);
    for (std::size_t count = 0; count < random_count; ++count) {
        const U32 number = static_cast<U32>(random()) >> count * 5 % 32;
        numbers.push_back(count % 3 == 0 ? ~number : number);
    }
    return numbers;
}

RuntimeCalls::Buffer random_buffer(std::mt19937& random) {
    RuntimeCalls::Buffer buffer;
    for (std::uint8_t& byte : buffer) {
        byte = static_cast<std::uint8_t>(random());
    }
    return buffer;
}

void add_division(RuntimeCalls& calls, const std::string& routine, std::int64_t left, std::int64_t right) {
    const auto quotient = static_cast<U32>(right == 0 ? 0 : left / right);
    const auto remainder = static_cast<U32>(right == 0 ? left : left % right);
    calls.add(routine, static_cast<U32>(left), static_cast<U32>(right), 23, [=](const auto& got) {
        REQUIRE(std::vector<U32>(&got.r[20], &got.r[24]) ==
                std::vector<U32>{quotient, quotient, remainder, 23});
    });
}

void add_high_product(RuntimeCalls& calls, const std::string& routine, U32 left, U32 right) {
    const Word product = routine == "mulh" ? static_cast<Word>(sign_extend(left, 32) * sign_extend(right, 32))
                                           : Word{left} * right;
    calls.add(routine, left, right, 23, [=](const auto& got) {
        REQUIRE(std::pair(Word{got.r[20]} << 32 | got.r[21], got.r[23]) == std::pair(product, 23U));
    });
}

/// Any of the routines that take two numbers.
void add_arithmetic(RuntimeCalls& calls, const std::string& routine, U32 a, U32 b) {
    if (routine == "udivrem") {
        add_division(calls, routine, a, b);
    } else if (routine == "sdivrem") {
        add_division(calls, routine, sign_extend(a, 32), sign_extend(b, 32));
    } else if (routine.starts_with("mulh")) {
        add_high_product(calls, routine, a, b);
    } else {
        const std::map<std::string, U32> results{
            {"mul", a * b},       {"and", a & b},
            {"or", a | b},        {"xor", a ^ b},
            {"shl", a << b % 32}, {"srl", a >> b % 32},
            {"srl_16", a >> 16},  {"sra", static_cast<U32>(sign_extend(a, 32) >> b % 32)}};
        calls.add_operator(routine, a, b, results.at(routine));
    }
}

void add_every_operator(RuntimeCalls& calls, U32 a, U32 b) {
    for (const char* routine : {"mul", "mulh", "mulhu", "and", "or", "xor", "udivrem", "sdivrem"}) {
        add_arithmetic(calls, routine, a, b);
    }
}

/// A load or a store of `size` bytes, at an offset into a buffer that starts with `word`.
void add_access(RuntimeCalls& calls, const std::string& routine, unsigned size, U32 offset, U32 word,
                U32 stored) {
    RuntimeCalls::Buffer before{};
    store_word(before.data(), 4, word);
    const U32 address = calls.buffer() + (routine.size() == 2 ? offset : 0);
    if (routine.front() == 'l') {
        calls.add_operator(routine, address, 0, static_cast<U32>(load_word(&before[offset], size)), before);
        return;
    }
    RuntimeCalls::Buffer after = before;
    store_word(&after[offset], size, stored);
    calls.add(
        routine, address, stored, 23,
        [=](const auto& got) { REQUIRE((got.buffer == after && got.r[23] == 23)); }, before);
}

void add_block(RuntimeCalls& calls, std::mt19937& random, const std::string& routine, U32 to, U32 from,
               U32 size) {
    const RuntimeCalls::Buffer before = random_buffer(random);
    RuntimeCalls::Buffer after = before;
    U32 second = calls.buffer() + from;
    if (routine.starts_with("memset")) {
        second = static_cast<U32>(random()) >> size % 2 * 24;
        std::memset(&after[to], static_cast<std::uint8_t>(second), size);
    } else {
        std::memmove(&after[to], &before[from], size);
    }
    const U32 destination = calls.buffer() + to;
    calls.add(
        routine, destination, second, size,
        [=](const auto& got) {
            REQUIRE(got.buffer == after);
            REQUIRE(got.r[20] == destination);
        },
        before);
}

/// The mean instructions of the calls that `add` makes from seeded random numbers.
double mean_instructions(const std::function<void(RuntimeCalls&, std::mt19937&)>& add) {
    RuntimeCalls calls;
    std::mt19937 random(3);
    for (int count = 0; count < 300; ++count) {
        add(calls, random);
    }
    return calls.run();
}

} // namespace

TEST_CASE("the runtime's arithmetic and logic are C++'s") {
    RuntimeCalls calls;
    const std::vector<U32> numbers = awkward_numbers(27);
    for (const U32 a : numbers) {
        for (const U32 b : numbers) {
            add_every_operator(calls, a, b);
        }
        calls.add_operator("and_b7", a, 0xa5, a & 0xa5);
        calls.add_operator("or_b0", a, 1, a | 1);
        calls.add_operator("xor_b30", a, 1 << 30, a ^ 1 << 30);
    }
    calls.run();
}

TEST_CASE("the runtime's arithmetic and logic are right for every pair of lengths") {
    RuntimeCalls calls;
    std::mt19937 random(13);
    const auto of_length = [&](unsigned bits) {
        return (static_cast<U32>(random()) | 1U << 31) >> (32 - bits);
    };
    for (unsigned left = 1; left <= 32; ++left) {
        for (unsigned right = 1; right <= 32; ++right) {
            const U32 a = of_length(left);
            const U32 b = of_length(right);
            add_every_operator(calls, a, b);
            add_every_operator(calls, left % 2 == 0 ? -a : a, (left + right) % 3 == 0 ? b : -b);
            add_every_operator(calls, 1U << (left - 1), 1U << (right - 1));
            add_every_operator(calls, ~0U >> (32 - left), (1U << (right - 1)) - left % 2);
        }
    }
    calls.run();
}

TEST_CASE("the runtime's shifts are C++'s") {
    RuntimeCalls calls;
    for (const U32 value : awkward_numbers(40)) {
        for (U32 places = 0; places < 35; ++places) {
            const std::pair<std::string, U32> shifts[] = {
                {"shl", static_cast<U32>(Word{value} << places)},
                {"srl", static_cast<U32>(Word{value} >> places)},
                {"sra", static_cast<U32>(sign_extend(value, 32) >> places)}};
            for (const auto& [name, wanted] : shifts) {
                calls.add_operator(name, value, places, wanted);
                if (places >= 1 && places <= 31) {
                    calls.add_operator(name + "_" + std::to_string(places), value, 99, wanted);
                }
            }
        }
        for (const U32 places : {-1U, -32U, 0x7fffffffU, 0x80000000U}) {
            calls.add_operator("shl", value, places, 0);
            calls.add_operator("srl", value, places, 0);
            calls.add_operator("sra", value, places, -(value >> 31));
        }
    }
    calls.run();
}

TEST_CASE("the digit macros take any field of a word") {
    RuntimeCalls calls;
    const std::vector<U32> numbers = awkward_numbers(20);
    const auto check = [&](const std::string& name, const std::string& statements, auto wanted) {
        calls.define(name, "neg T0, R21\nclr R20\n" + statements);
        for (const U32 number : numbers) {
            calls.add_operator(name, number, 0, wanted(number));
        }
    };
    for (unsigned low = 0; low < 32; ++low) {
        const U32 below = (1U << low) - 1;
        for (unsigned high = low; high < 32; high += 5) {
            const unsigned place = (31 - high + low) / 2;
            const std::string take =
                fmt::format("take_bits R20, T0, {}, {}, {}, short={}", high, low, place, high % 2);
            check(fmt::format("field_{}_{}", high, low), take,
                  [=](U32 number) { return (number & ~0U >> (31 - high)) >> low << place; });
        }
        check(fmt::format("rest_{}", low), fmt::format("scan_digits T0, 31, {}\nneg R20, T0", low),
              [=](U32 number) { return number & below; });
        if (low >= 1 && low <= 30) {
            check(fmt::format("truncate_{}", low), fmt::format("truncate T0, {}\nneg R20, T0", low),
                  [=](U32 number) { return number & below; });
        }
    }
    calls.run();
}

TEST_CASE("the runtime loads and stores bytes and halfwords") {
    // Addresses are searched in one way below 64 MiB, and in another above.
    RuntimeCalls calls(GENERATE(0x1000000U, 0x3ff0000U, 0x5a5a0000U));
    std::vector<U32> numbers = awkward_numbers(40);
    numbers.insert(numbers.end(),
                   {0x80, 0xff, 0x100, 0x8000, 0xffff, 0x10000, 0x800000, -0x100U, 0x80808080});
    for (std::size_t index = 0; index < 2 * numbers.size(); ++index) {
        const U32 word = numbers[index / 2];
        const U32 stored = numbers[index % numbers.size()];
        for (const unsigned size : {1U, 2U}) {
            const std::string kind = size == 1 ? "b" : "h";
            for (U32 offset = 0; offset < 4; offset += size) {
                const std::string known_part = fmt::format("{0}_{0}{1}", kind, offset / size);
                for (const std::string& routine :
                     {"l" + kind, "l" + known_part, "s" + kind, "s" + known_part}) {
                    add_access(calls, routine, size, offset, word, stored);
                }
            }
        }
    }
    calls.run();
}

TEST_CASE("a store of a byte or a halfword changes its word in one subtraction") {
    constexpr U32 at = 0x100000;
    constexpr U32 before = 0x89abcdef;
    const auto [routine, offset, after] = GENERATE(table<std::string, U32, U32>({{"sb", 0, 0x89abcd34},
                                                                                 {"sb", 1, 0x89ab34ef},
                                                                                 {"sb", 2, 0x8934cdef},
                                                                                 {"sb", 3, 0x34abcdef},
                                                                                 {"sh", 0, 0x89ab1234},
                                                                                 {"sh", 2, 0x1234cdef}}));
    Rig rig(
        {},
        linked({source(fmt::format(".include \"lib/runtime.s\"\nmain: call __subleq_{}, ={}, =0x1234\nhalt",
                                   routine, at + offset))}));
    rig.machine->bus().poke(at, before);
    rig.machine->state_changed();
    std::set<Word> seen;
    for (std::uint64_t limit = 1; limit < 200; ++limit) {
        rig.run(limit);
        seen.insert(rig.machine->bus().peek(at).value_or(0));
    }
    CHECK(seen == std::set<Word>{before, after});
}

TEST_CASE("the runtime moves and fills blocks at every alignment and overlap") {
    RuntimeCalls calls(GENERATE(0x1000000U, 0x3fc0000U));
    std::mt19937 random(9);
    for (U32 size = 0; size < 80; size += size < 44 ? 1 : 7) {
        for (U32 to = 0; to < 9; ++to) {
            for (U32 from = 0; from < 9; ++from) {
                add_block(calls, random, "memmove", to, from, size);
            }
            for (U32 from = 52; from < 56 && size <= 40; ++from) {
                add_block(calls, random, "memcpy", to, from, size);
                add_block(calls, random, "memcpy", from, to, size);
            }
            add_block(calls, random, "memset", to, 0, size);
            add_block(calls, random, "memmove_aligned", to / 3 * 4, to % 3 * 4, size);
        }
        add_block(calls, random, "memcpy_aligned", 48, 4, std::min(size, 44U));
        add_block(calls, random, "memset_aligned", 4, 0, size);
    }
    calls.run();
}

TEST_CASE("a misaligned move reads nothing past the end of memory", "[slow]") {
    constexpr U32 end = 0x60000000;
    const U32 size = GENERATE(range(1U, 13U));
    const U32 to = 0x100000 + GENERATE(0U, 1U, 2U, 3U);
    Rig rig({}, linked({source(fmt::format(
                    ".include \"lib/runtime.s\"\nmain: call __subleq_memmove, ={}, ={}, ={}\nhalt", to,
                    end - size, size))}));
    REQUIRE(!rig.machine->bus().peek(end));
    CHECK(rig.run(10'000) == Stop::halted);
}

TEST_CASE("the runtime's arithmetic keeps within its instruction counts", "[slow]") {
    struct Bound {
        std::string routine;
        unsigned left_bits;
        unsigned right_bits;
        double instructions;
    };
    const Bound bounds[] = {{"mul", 32, 32, 130},    {"mul", 16, 8, 55},      {"mulh", 32, 32, 350},
                            {"mulhu", 32, 32, 350},  {"mulh", 26, 16, 260},   {"and", 32, 32, 112},
                            {"and", 32, 7, 76},      {"or", 8, 8, 55},        {"xor", 32, 32, 120},
                            {"shl", 32, 5, 42},      {"srl", 32, 5, 42},      {"sra", 32, 5, 45},
                            {"srl_16", 32, 5, 34},   {"udivrem", 32, 32, 30}, {"udivrem", 32, 16, 160},
                            {"udivrem", 32, 4, 260}, {"sdivrem", 32, 32, 45}, {"sdivrem", 16, 8, 75}};
    for (const Bound& bound : bounds) {
        INFO(bound.routine << " of " << bound.left_bits << " and " << bound.right_bits << " bits");
        CHECK(mean_instructions([&](RuntimeCalls& calls, std::mt19937& random) {
                  const U32 left = static_cast<U32>(random()) >> (32 - bound.left_bits);
                  add_arithmetic(calls, bound.routine, left,
                                 static_cast<U32>(random()) >> (32 - bound.right_bits));
              }) <= bound.instructions);
    }
}

TEST_CASE("the runtime's memory routines keep within their instruction counts", "[slow]") {
    const auto access = [](const std::string& routine, unsigned size) {
        return mean_instructions([&](RuntimeCalls& calls, std::mt19937& random) {
            const U32 word = random();
            const U32 stored = static_cast<U32>(random()) >> (32 - 8 * size);
            add_access(calls, routine, size, random() % 4 / size * size, word, stored);
        });
    };
    CHECK(access("lb", 1) <= 80);
    CHECK(access("lh", 2) <= 84);
    CHECK(access("sb", 1) <= 90);
    CHECK(access("sh", 2) <= 90);
    const auto block = [](const std::string& routine, U32 to, U32 from, U32 size) {
        return mean_instructions([&](RuntimeCalls& calls, std::mt19937& random) {
            add_block(calls, random, routine, to, from, size);
        });
    };
    CHECK(block("memcpy_aligned", 0, 48, 16) <= 60);
    CHECK(block("memcpy", 1, 50, 3) <= 480);
    CHECK(block("memmove", 8, 0, 80) <= 250);
    CHECK(block("memmove", 0, 5, 80) <= 1450);
    CHECK(block("memmove", 8, 3, 80) <= 1100);
    CHECK(block("memset", 0, 0, 80) <= 190);
}

} // namespace minuend::test
