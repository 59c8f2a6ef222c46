#include "tests/machines/esi/sources.hpp"

#include <array>
#include <catch2/catch.hpp>
#include <cstdio>
#include <fmt/core.h>

namespace minuend::test {

namespace {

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
