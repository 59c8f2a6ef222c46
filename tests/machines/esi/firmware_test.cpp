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
        .macro returns value
        bne     R20, =\value, abort
        .endm
        .macro fails_with number
        returns -1
        call    __errno_location
        bne     R20|I, =\number, abort
        .endm
        .macro stack first, second=0, third=0
        li      SP|I, \first
        sw      =\second, SP, 4
        sw      =\third, SP, 8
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

TEST_CASE("the C library presents the screen as /dev/fb0") {
    const Rig rig = run_with_libc(R"(
        text    screen, "/dev/fb0"
        text    other, "/dev/fb1"
        array   info, 41
        SIZE = 800 * 512 * 4
main:   addi    SP, -12
        stack   other
        call    open
        fails_with 2
        stack   3, 0x4600, info
        call    ioctl
        fails_with 25
        stack   screen
        call    open
        returns 3

        stack   3, 0x4602, info
        call    ioctl
        returns 0
        bne     info + 16, =__screen_at, abort
        bne     info + 20, =SIZE, abort
        bne     info + 44, =3200, abort
        li      info + 160, 77
        stack   3, 0x4600, info
        call    ioctl
        bne     info, =800, abort
        bne     info + 4, =512, abort
        bne     info + 24, =32, abort
        bne     info + 32, =16, abort
        bne     info + 160, =77, abort
        stack   3, 0x4601, info
        call    ioctl
        fails_with 25

        stack   3, 4096
        call    mmap, ZERO, =SIZE - 4096, =3, ONE
        returns __screen_at + 4096
        call    mmap, ZERO, =SIZE, =3, ONE
        fails_with 22
        stack   1
        call    mmap, ZERO, =4, =3, ONE
        fails_with 19
        call    malloc, =4
        call    mmap, ZERO, =5000, =3, =0x22
        mov     R3, R20
        call    __subleq_and, R3, =4095
        returns 0
        call    malloc, =4
        sub     R20, R3
        blt     R20, =5000, abort
        call    mmap, ZERO, =0x7fffffff, =3, =0x22
        fails_with 12

        call    lseek, =3, =-4, =2
        returns SIZE - 4
        call    write, =3, =screen, =8
        returns 4
        bne     __screen_at + SIZE - 4, =0x7665642f, abort
        call    write, =3, =screen, =8
        fails_with 28
        call    read, =3, =info, =8
        returns 0
        call    lseek, =3, =-3, ONE
        call    read, =3, =info + 4, =8
        returns 3
        call    lseek, =3, =-1, ZERO
        fails_with 22
        call    lseek, ONE, ZERO, ZERO
        fails_with 29
        call    close, =3
        returns 0
        call    close, =3
        fails_with 9
        call    puts, =info + 4
        call    exit, ZERO
)");
    CHECK(rig.host->output() == "dev\n");
    CHECK(rig.machine->exit_code() == 0);
}

TEST_CASE("the C library answers a cursor query while the screen is open, and passes other text on") {
    const Rig rig = run_with_libc(R"(
        text    screen, "/dev/fb0"
        text    query, "\033[6n"
        text    mixed, "a\033[6m\033\033[6nb\033["
        array   settings, 16
main:   addi    SP, -12
        call    fputs, =query
        stack   screen
        call    open
        stack   mixed
        call    printf
        li      R3, 7
1:      call    getchar
        putc    R20
        loop    R3, 1b
        li      settings + 60, 77
        call    tcgetattr, ZERO, =settings
        returns 0
        bne     settings + 20, =1 << 24, abort
        bne     settings + 60, =77, abort
        call    tcgetattr, =3, =settings
        fails_with 25
        call    isatty, ONE
        returns 1
        call    isatty, =3
        returns 0
        call    exit, ZERO
)",
                                  "x");
    CHECK(rig.host->output() == "\033[6na\033[6m\033b\033[1;1Rx\033[");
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
