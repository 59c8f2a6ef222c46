#include "tests/machines/esi/sources.hpp"

#include <array>
#include <catch2/catch.hpp>
#include <cstdio>
#include <fmt/core.h>
#include <random>

namespace minuend::test {

namespace {

using U32 = std::uint32_t;

/// Makes many calls in one run of a guest. Each has a buffer of its own, and leaves a copy of R3 to R31.
class RuntimeCalls {
public:
    static constexpr U32 buffer_bytes = 48;
    using Buffer = std::array<std::uint8_t, buffer_bytes>;

    struct Result {
        std::array<U32, 32> r{};
        Buffer buffer{};
    };
    using Check = std::function<void(const Result&)>;

    /// The address of the next call's buffer.
    U32 buffer() const { return buffers_at + buffer_bytes * static_cast<U32>(calls_.size()); }

    /// R20 starts as a copy of R21, which is where the constant left shifts want it.
    void add(const std::string& routine, U32 r21, U32 r22, U32 r23, Check check,
             const Buffer& contents = {}) {
        table_ += fmt::format(".word __subleq_{}, {}, {}, {}, {}\n", routine, r21, r21, r22, r23);
        calls_.push_back(
            {fmt::format("{}({:#x}, {:#x}, {:#x})", routine, r21, r22, r23), std::move(check), contents});
    }

    /// A routine that returns R20, and must keep R23 as the compiler expects.
    void add_operator(const std::string& routine, U32 left, U32 right, U32 wanted,
                      const Buffer& contents = {}) {
        add(
            routine, left, right, 23,
            [=](const Result& got) { REQUIRE(std::pair(got.r[20], got.r[23]) == std::pair(wanted, 23U)); },
            contents);
    }

    void run() const {
        Rig rig({}, linked({source(driver + table_ + ".word 0")}));
        Bus& bus = rig.machine->bus();
        for (U32 index = 0; index < calls_.size(); ++index) {
            for (U32 offset = 0; offset < buffer_bytes; offset += 4) {
                bus.poke(buffers_at + index * buffer_bytes + offset,
                         load_word(&calls_[index].contents[offset], 4));
            }
        }
        rig.machine->state_changed();
        REQUIRE(rig.run(200'000'000) == Stop::halted);
        for (U32 index = 0; index < calls_.size(); ++index) {
            INFO(calls_[index].text);
            calls_[index].check(result_of(bus, index));
        }
    }

private:
    struct Call {
        std::string text;
        Check check;
        Buffer contents;
    };

    static constexpr U32 buffers_at = 0x1000000;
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
        call    routine|I
        .set    register, R3
        .rept   29
        mov     next_result|I, register
        addi    next_result, 4
        .set    register, register + 4
        .endr
        jmp     1b
2:      halt
calls:
)";

    static Result result_of(const Bus& bus, U32 index) {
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
                       bus.peek(buffers_at + index * buffer_bytes + offset).value_or(0));
        }
        return result;
    }

    std::string table_;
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

/// Runs `main`, as a compiled program's _start would have the C library do.
Rig run_with_libc(const std::string& main, const std::string& input = "") {
    const std::string start = R"(
        .include "lib/macros.s"
        .macro text name, value
        .pushsection .rodata
\name:  .asciz "\value"
        .popsection
        .endm
_start: call    __uClibc_main, =main, ZERO, ZERO, ZERO
)";
    Rig rig({.input = input},
            linked({source(start + main), source(".include \"lib/libc.s\""),
                    source(".include \"lib/runtime.s\""), source(".include \"lib/ticker.s\"")}));
    REQUIRE(rig.run(10'000'000) == Stop::halted);
    return rig;
}

} // namespace

TEST_CASE("the runtime's arithmetic and logic are C++'s") {
    RuntimeCalls calls;
    const std::vector<U32> numbers = awkward_numbers(27);
    for (const U32 a : numbers) {
        for (const U32 b : numbers) {
            calls.add_operator("mul", a, b, a * b);
            calls.add_operator("and", a, b, a & b);
            calls.add_operator("or", a, b, a | b);
            calls.add_operator("xor", a, b, a ^ b);
            add_division(calls, "udivrem", a, b);
            add_division(calls, "sdivrem", sign_extend(a, 32), sign_extend(b, 32));
        }
        calls.add_operator("and_b7", a, 0xa5, a & 0xa5);
        calls.add_operator("or_b0", a, 1, a | 1);
        calls.add_operator("xor_b30", a, 1 << 30, a ^ 1 << 30);
    }
    calls.run();
}

TEST_CASE("the runtime's shifts are C++'s") {
    RuntimeCalls calls;
    for (const U32 value : awkward_numbers(7)) {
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
        calls.add_operator("srl", value, -1U, 0);
    }
    calls.run();
}

TEST_CASE("the runtime loads and stores bytes and halfwords") {
    RuntimeCalls calls;
    std::mt19937 random(5);
    for (const U32 value : awkward_numbers(10)) {
        for (const unsigned size : {1U, 2U}) {
            const std::string kind = size == 1 ? "b" : "h";
            for (U32 offset = 0; offset < 4; offset += size) {
                RuntimeCalls::Buffer before = random_buffer(random);
                store_word(before.data(), 4, value);
                RuntimeCalls::Buffer after = before;
                const U32 stored = random();
                store_word(&after[offset], size, stored);
                const auto loaded = static_cast<U32>(load_word(&before[offset], size));
                const auto check = [=](const auto& got) {
                    REQUIRE((got.buffer == after && got.r[23] == 23));
                };
                const std::string known_part = fmt::format("{0}_{0}{1}", kind, offset / size);
                calls.add_operator("l" + kind, calls.buffer() + offset, 0, loaded, before);
                calls.add_operator("l" + known_part, calls.buffer(), 0, loaded, before);
                calls.add("s" + kind, calls.buffer() + offset, stored, 23, check, before);
                calls.add("s" + known_part, calls.buffer(), stored, 23, check, before);
            }
        }
    }
    calls.run();
}

TEST_CASE("the runtime moves and fills blocks at every alignment and overlap") {
    RuntimeCalls calls;
    std::mt19937 random(9);
    const auto add = [&](const std::string& routine, U32 to, U32 from, U32 size) {
        const RuntimeCalls::Buffer before = random_buffer(random);
        RuntimeCalls::Buffer after = before;
        U32 second = calls.buffer() + from;
        if (routine.starts_with("memset")) {
            second = random();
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
    };
    for (U32 size = 0; size < 15; ++size) {
        for (U32 to = 0; to < 9; ++to) {
            for (U32 from = 0; from < 9; ++from) {
                add("memmove", to, from, size);
                add("memcpy", to, from + 24, size);
            }
            add("memset", to, 0, size);
            add("memmove_aligned", to / 3 * 4, to % 3 * 4, size);
        }
        add("memcpy_aligned", 24, 4, size);
        add("memset_aligned", 4, 0, size);
    }
    calls.run();
}

TEST_CASE("the C library prints as the host's does") {
    const Rig rig = run_with_libc(R"(
        text    format, "%d|%5i|%-5u|%05d|%lx|%3c|%6s|%-4s|%%|%d\n"
        text    word, "word"
        function main
    .irp argument, 1 << 31, word + 2, word, 'c', 0xdeadbeef, -42, 7, -12, 0, format
        addi    SP, -4
        li      SP|I, \argument
    .endr
        call    printf
        addi    SP, 40
        endfunction
)");
    std::array<char, 100> wanted{};
    const int length =
        std::snprintf(wanted.data(), wanted.size(), "%d|%5i|%-5u|%05d|%lx|%3c|%6s|%-4s|%%|%d\n", 0, -12, 7U,
                      -42, 0xdeadbeefUL, 'c', "word", "rd", INT32_MIN);
    CHECK(rig.host->output() == wanted.data());
    CHECK(rig.machine->exit_code() == length);
}

TEST_CASE("the C library reads, allocates, compares and runs constructors") {
    const Rig rig = run_with_libc(R"(
        text    hi, "hi"
        text    high, "high"
        function main, R3
        call    malloc, =5
        call    calloc, =3, =1
        mov     R3, R20
        call    getchar
        call    memset, R3, R20, =2
        addi    R20, 1
        call    read, ZERO, R20, =9
        call    puts, R3
        call    fwrite, =high, =1, =3, stdout
        call    strcmp, R3, =hi
        bnez    R20, abort
        call    strcmp, R3, =high
        bgez    R20, abort
        call    malloc, =0x7fffffff
        bnez    R20, abort
        blez    INT_HANDLER, abort
        endfunction
)",
                                  "hi");
    CHECK(rig.host->output() == "hi\nhig");
    CHECK(rig.machine->exit_code() == 0);
}

TEST_CASE("the branch macros agree with C++ and leave their operands alone") {
    std::string text = ".include \"lib/macros.s\"\n";
    std::string wanted;
    const auto add = [&](const std::string& branch, bool taken) {
        text += branch + ", 1f\nputc ='n'\njmp 2f\n1: putc ='y'\n2:\n";
        wanted += taken ? 'y' : 'n';
    };
    for (const std::int32_t a : {INT32_MIN, -2, -1, 0, 1, INT32_MAX}) {
        text += fmt::format("li R3, {}\n", a);
        for (const auto& [name, taken] : {std::pair{"bltz", a < 0},
                                          {"bgez", a >= 0},
                                          {"beqz", a == 0},
                                          {"bnez", a != 0},
                                          {"bgtz", a > 0},
                                          {"blez", a <= 0}}) {
            add(std::string(name) + " R3", taken);
        }
        for (const std::int32_t b : {a / 2, a, a / 2 + 1}) {
            for (const auto& [name, taken] : {std::pair{"blt", a < b},
                                              {"bge", a >= b},
                                              {"beq", a == b},
                                              {"bne", a != b},
                                              {"bgt", a > b},
                                              {"ble", a <= b}}) {
                add(fmt::format("{} R3, ={}", name, b), taken);
            }
        }
    }
    Rig rig({}, linked({source(text + "halt")}));
    REQUIRE(rig.run(100'000) == Stop::halted);
    CHECK(rig.host->output() == wanted);
}

} // namespace minuend::test
