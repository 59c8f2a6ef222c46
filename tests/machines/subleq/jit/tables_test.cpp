#include "tests/machines/subleq/agreement.hpp"

#include <fmt/core.h>

using namespace minuend;
using namespace minuend::subleq;

namespace {

/// From round FIRST on, moves each bit of a random word to a sum, LIFT places higher. Half of the sums start
/// at START. The sum's register is then used for something else, as in a routine of several searches.
const char* const search_guest = R"(
.macro level bit
        subleq  =1 << \bit, R5, 1f
        addi    R6, (1 << (\bit + LIFT)) & 0xFFFFFFFF
        jmp     2f
1:      addi    R5, 1 << \bit
2:
.endm
        .text
tick:   inc     R10
        subleq  INT_Z, INT_Z, INT_SAVED_PC|I
main:   li      INT_HANDLER, tick
        li      R8, FIRST
        li      R9, START               # in registers, so that they are not folded
        li      R11, -1
round:  muli    R3, 69069
        inc     R3
        dec     R8
        bgtz    R8, round
        mov     R5, R3
        blez    R3, 3f
        ble     R3, =0x70000000, 3f
        mov     R5, R11                 # the case that comes nearest to overflow
3:      clr     R6
        bgez    R5, search
        addi    R5, 1 << 31
        add     R6, R9
search: inc     R5
        .irp    bit, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8
        level   \bit
        .endr
        add     R7, R6
        clr     R6
        jmp     round
)";

/// Without selects, no region is translated twice.
jit::Statistics run_search(const std::string& machine, int lift, Word start, int first_round,
                           std::uint64_t cache_bytes = jit::Options{}.cache_bytes) {
    return test::agree_with_interpreter(machine,
                                        fmt::format(".equ LIFT, {}\n.equ START, {}\n.equ FIRST, {}\n{}", lift,
                                                    start, first_round, search_guest),
                                        1'000'000, {.select = false, .cache_bytes = cache_bytes});
}

} // namespace

TEST_CASE("one table serves a search, whatever sign its sum starts or ends with") {
    const std::string machine = GENERATE("esi", "esi-napkin");
    const auto [lift, start] =
        GENERATE(table<int, Word>({{0, 1U << 31}, {0, 255}, {-3, 1 << 28}, {-1, 1 << 30}, {1, 0}, {8, 0}}));
    CAPTURE(machine, lift, start);
    CHECK(run_search(machine, lift, start, 0).tables == 1);
}

TEST_CASE("a sum that starts where its table did not expect is still counted exactly") {
    const int lift = GENERATE(0, 1);
    const Word start = GENERATE(256, 1U << 30, (1U << 31) + 256, ~0U);
    CAPTURE(lift, start);
    CHECK(run_search("esi", lift, start, 0).tables >= 1);
}

TEST_CASE("a search that first runs after its caller was translated gets one table") {
    CHECK(run_search(GENERATE("esi", "esi-napkin"), 0, 0, 2000).tables == 1);
}

TEST_CASE("small numbers stay in the table of a search that skips leading zeros") {
    const char* const guest = R"(
.include "lib/bit_scan.s"
        .text
main:   inc     R3
        ble     R3, =LARGEST, 1f
        clr     R3
1:      mov     R5, R3
        clr     R6
        scan_bits R5, 30, 0, "inc R6", "add R6, R6"
        add     R7, R6
        jmp     main
)";
    const int largest = GENERATE(100, 5000);
    CAPTURE(largest);
    const jit::Statistics statistics = test::agree_with_interpreter(
        "esi-napkin", fmt::format(".equ LARGEST, {}\n{}", largest, guest), 1'000'000, {.select = false});
    CHECK(statistics.tables == 1);
}

TEST_CASE("a search whose table would not fit the cache is still translated") {
    const jit::Statistics statistics = run_search("esi", 0, 0, 0, 12 << 10);
    CHECK(statistics.caches <= 3);
    CHECK(statistics.native > 500'000);
}
