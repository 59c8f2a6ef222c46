#include "tests/machines/subleq/agreement.hpp"
#include "tests/support/features.hpp"

using namespace minuend;
using namespace minuend::subleq;

namespace {

/// Copies 200 functions to new places for ever, and calls each copy 40 times. Their code is the same
/// wherever it lies, but for the branches, which are relocated.
const char* const loader_guest = R"(
.equ FUNCTIONS, 200
.equ LENGTH, 12 * 12
        .text
tick:   subleq  INT_Z, INT_Z, INT_SAVED_PC|I
model:  .rept   2
        subleq  Z, Z
        subleq  R3, Z
        subleq  Z, R4
        subleq  R4, R9|I
        subleq  R9|I, R3
        .endr
        subleq  ONE, R3
        subleq  Z, Z, RA|I
main:   li      INT_HANDLER, tick
        li      R9, 0x3000000
        li      R10, 0x1000000
load:   mov     R11, R10
        li      R12, FUNCTIONS
1:      li      R13, model
        li      R14, 12
2:      .rept   3
        mov     R11|I, R13|I
        addi    R11, 4
        addi    R13, 4
        .endr
        mov     R15, R11
        addi    R15, -4
        ble     R14, ONE, 3f
        mov     R15|I, R11
3:      loop    R14, 2b
        addi    R11, 2048 - LENGTH
        loop    R12, 1b
        li      R16, 40
4:      mov     R11, R10
        li      R12, FUNCTIONS
5:      call    R11|I
        addi    R11, 2048
        loop    R12, 5b
        loop    R16, 4b
        addi    R10, 20
        jmp     load
)";

} // namespace

TEST_CASE("a build has a native backend exactly if it was configured with the JIT") {
    CHECK((jit::make_native_backend() != nullptr) == test::build_has_jit());
}

TEST_CASE("programs that are loaded over one another get baseline code, which is then invalidated") {
    const jit::Statistics statistics =
        test::agree_with_interpreter(GENERATE("esi", "esi-napkin"), loader_guest, 9'000'000);
    if (test::build_has_jit()) {
        CHECK(statistics.baseline_functions > 1000);
        CHECK(statistics.invalidated > statistics.baseline_functions / 2);
        CHECK(statistics.regions < statistics.baseline_functions / 10);
    } else {
        // Bytecode has no baseline tier, so regions are invalidated instead.
        CHECK(statistics.baseline_functions == 0);
        CHECK(statistics.regions > 0);
        CHECK(statistics.invalidated > 0);
    }
}

TEST_CASE("calls that never return do not overflow the return stack") {
    const jit::Statistics statistics = test::agree_with_interpreter("esi-napkin", R"(
        .text
main:   inc     R3
        call    away
        halt
        .space  100
away:   .rept   70                      # too long to be copied into its caller
        inc     R4
        .endr
        call    main
        halt
)",
                                                                    3'000'000);
    CHECK(statistics.native > 2'900'000);
}
