#pragma once

#include "tests/machines/esi/sources.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <catch2/catch.hpp>
#include <fmt/core.h>
#include <functional>
#include <random>

namespace minuend::test {

/// Calls the runtime as compiled code does, many times in one run of a guest. Every call starts with noise
/// in the scratch registers. It must keep the other registers and its caller's stack, and leave Z at 0.
class CompiledCalls {
public:
    static constexpr std::uint32_t buffer_words = 24;
    using Buffer = std::array<std::uint32_t, buffer_words>;
    using Arguments = std::vector<std::uint32_t>;

    struct Result {
        std::array<std::uint32_t, 32> r{};
        Buffer buffer{};
    };
    using Check = std::function<void(const Result&)>;

    /// What a buffer holds before its call.
    static constexpr std::uint32_t unwritten = 0xa5c3e187;

    /// The address of the next call's buffer.
    std::uint32_t buffer() const { return record_at(calls_.size()) + 4 * buffer_offset; }

    /// The words of some values, in the order in which they are passed.
    template <typename... Values>
    static Arguments words(Values... values) {
        Arguments all;
        const auto append = [&](auto value) {
            for (const std::uint32_t word :
                 std::bit_cast<std::array<std::uint32_t, sizeof(decltype(value)) / 4>>(value)) {
                all.push_back(word);
            }
        };
        (append(values), ...);
        return all;
    }

    void add(const std::string& routine, Arguments arguments, Check check) {
        const auto index = std::find(routines_.begin(), routines_.end(), routine) - routines_.begin();
        if (index == std::ssize(routines_)) {
            routines_.push_back(routine);
        }
        calls_.push_back({static_cast<std::uint32_t>(index), std::move(arguments), std::move(check)});
    }

    /// A function that returns a `Value`: in R20 if it fits, or else through a hidden first argument.
    template <typename Value>
    void add_function(const std::string& routine, Arguments arguments, std::function<void(Value)> check) {
        if constexpr (sizeof(Value) == 4) {
            add(routine, std::move(arguments),
                [=](const Result& got) { check(std::bit_cast<Value>(got.r[20])); });
        } else {
            const std::uint32_t address = buffer();
            arguments.insert(arguments.begin(), address);
            add(routine, std::move(arguments), [=](const Result& got) {
                std::array<std::uint32_t, sizeof(Value) / 4> value{};
                std::copy_n(got.buffer.begin(), value.size(), value.begin());
                REQUIRE((got.r[20] == address && got.buffer[value.size()] == unwritten));
                check(std::bit_cast<Value>(value));
            });
        }
    }

    /// A function whose result must have exactly these bits.
    template <typename Value>
    void expect(const std::string& routine, Arguments arguments, Value wanted) {
        add_function<Value>(routine, std::move(arguments),
                            [=](Value got) { REQUIRE(words(got) == words(wanted)); });
    }

    void run() const {
        std::string text =
            fmt::format(".equ RECORDS, {}\n.equ BUFFER_WORDS, {}\n{}", records_at, buffer_words, driver);
        for (const std::string& routine : routines_) {
            text += ".word " + routine + "\n";
        }
        Rig rig({}, linked({source(text)}));
        Bus& bus = rig.machine->bus();
        std::mt19937 noise(1);
        for (std::size_t index = 0; index < calls_.size(); ++index) {
            Arguments record{4 * (calls_[index].routine + 1)};
            record.insert(record.end(), calls_[index].arguments.begin(), calls_[index].arguments.end());
            while (record.size() < buffer_offset) {
                record.push_back(static_cast<std::uint32_t>(noise()));
            }
            record.resize(buffer_offset + buffer_words, unwritten);
            for (std::size_t word = 0; word < record.size(); ++word) {
                bus.poke(record_at(index) + 4 * word, record[word]);
            }
        }
        rig.machine->state_changed();
        REQUIRE(rig.run(100'000 * calls_.size()) == Stop::halted);
        for (std::size_t index = 0; index < calls_.size(); ++index) {
            INFO(text_of(calls_[index]));
            calls_[index].check(result_of(bus, record_at(index)));
        }
    }

private:
    struct Call {
        std::uint32_t routine;
        Arguments arguments;
        Check check;
    };

    // A call's record, in words: the routine, 9 arguments, noise for R20 and T0 to T15, and the buffer.
    // The guest adds Z, R3 to R31, FP, the 5 words at the top of the stack, and how far SP has moved.
    static constexpr std::uint32_t records_at = 0x1000000;
    static constexpr std::uint32_t stack_arguments_offset = 5;
    static constexpr std::uint32_t buffer_offset = 27;
    static constexpr std::uint32_t z_offset = buffer_offset + buffer_words;
    static constexpr std::uint32_t registers_offset = z_offset + 1;
    static constexpr std::uint32_t frame_pointer_offset = registers_offset + 29;
    static constexpr std::uint32_t record_words = frame_pointer_offset + 7;
    static constexpr const char* driver = R"(
        .include "lib/runtime.s"
        .macro read dest
        mov     \dest, cursor|I
        addi    cursor, 4
        .endm
        .macro write source
        mov     cursor|I, \source
        addi    cursor, 4
        .endm
        variable cursor, RECORDS
        variable routine
        variable slot
        variable stack
        .text
main:   .irp kept, 3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,25,26,27,28,29,30,31
        li      R\kept, \kept
        .endr
        li      FP, 32
        addi    SP, -20
        mov     stack, SP
1:      read    routine
        blez    routine, 2f
        addi    routine, routines - 4
        mov     routine, routine|I
        .irp register, R21, R22, R23, R24
        read    \register
        .endr
        mov     slot, SP
        .rept   5
        read    slot|I
        addi    slot, 4
        .endr
        .irp register, R20, T0, T1, T2, T3, T4, T5, T6, T7, T8, T9, T10, T11, T12, T13, T14, T15
        read    \register
        .endr
        addi    cursor, 4 * BUFFER_WORDS
        call    routine|I
        neg     slot, Z
        write   slot
        .set    register, R3
        .rept   29
        write   register
        .set    register, register + 4
        .endr
        write   FP
        mov     slot, SP
        .rept   5
        write   slot|I
        addi    slot, 4
        .endr
        mov     slot, SP
        sub     slot, stack
        write   slot
        jmp     1b
2:      halt
routines:
)";

    static std::uint32_t record_at(std::size_t index) {
        return records_at + 4 * record_words * static_cast<std::uint32_t>(index);
    }

    std::string text_of(const Call& call) const {
        std::string text = routines_[call.routine];
        for (const std::uint32_t word : call.arguments) {
            text += fmt::format(" {:08x}", word);
        }
        return text;
    }

    static Result result_of(const Bus& bus, std::uint32_t record) {
        const auto word = [&](std::uint32_t offset) {
            return static_cast<std::uint32_t>(bus.peek(record + 4 * offset).value_or(0));
        };
        Result result;
        bool registers_kept = word(frame_pointer_offset) == 32;
        for (std::uint32_t number = 3; number < 32; ++number) {
            result.r[number] = word(registers_offset + number - 3);
            registers_kept = registers_kept && ((number >= 20 && number <= 24) || result.r[number] == number);
        }
        bool stack_kept = word(record_words - 1) == 0;
        for (std::uint32_t slot = 0; slot < 5; ++slot) {
            stack_kept =
                stack_kept && word(frame_pointer_offset + 1 + slot) == word(stack_arguments_offset + slot);
        }
        REQUIRE(word(z_offset) == 0);
        REQUIRE(registers_kept);
        REQUIRE(stack_kept);
        for (std::uint32_t index = 0; index < buffer_words; ++index) {
            result.buffer[index] = word(buffer_offset + index);
        }
        return result;
    }

    std::vector<std::string> routines_;
    std::vector<Call> calls_;
};

/// Random bits, or long runs of zeros and ones, which make far carries and exact ties.
inline std::uint64_t patterned_bits(std::mt19937_64& random) {
    std::uint64_t bits = random() % 3 == 0 ? random() : 0;
    for (std::uint64_t runs = random() % 5; runs > 0; --runs) {
        bits ^= ~std::uint64_t{0} >> random() % 64;
    }
    return bits;
}

/// An integer of any length and either sign.
inline std::uint64_t patterned_integer(std::mt19937_64& random) {
    std::uint64_t bits = patterned_bits(random);
    bits >>= random() % 64;
    return random() % 4 == 0 ? 0 - bits : bits;
}

} // namespace minuend::test
