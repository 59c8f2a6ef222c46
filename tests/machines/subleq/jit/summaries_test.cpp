#include "tests/machines/subleq/agreement.hpp"
#include "tests/machines/subleq/jit/ir_fixture.hpp"

#include <fmt/core.h>

namespace minuend::subleq::jit {
namespace {

using Catch::Contains;

/// `search` goes through bits of a word that is held 1 too high, and runs an action for each that is set.
const std::string search_macros = R"(
.macro level word, action
        subleq  =1 << BIT, \word, 1f
        \action
        jmp     2f
1:      addi    \word, 1 << BIT
2:      .set    BIT, BIT - 1
.endm
.macro search word, high, low, action, before
        .set    BIT, \high
    .rept \high - \low + 1
        \before
        level   \word, "\action"
    .endr
.endm
.macro both_bits
        subleq  =1 << BIT, R4, 3f
        addi    R5, 1 << BIT
        jmp     4f
3:      addi    R4, 1 << BIT
4:
.endm
.macro common_level
        subleq  =1 << BIT, R3, 5f
        both_bits
        jmp     6f
5:      addi    R3, 1 << BIT
        level   R4
        .set    BIT, BIT + 1
6:      .set    BIT, BIT - 1
.endm
)";

/// The blocks that stand for searches, as text.
std::string summaries_in(const std::string& code, const Options& options = {},
                         bool counts_positives = false) {
    test::IrFixture ir(search_macros + "main:\n" + code + "\njmp out\n", counts_positives, options);
    ir.order();
    CAPTURE(ir.text());
    std::erase_if(ir.region.blocks, [](const Block& block) { return !block.is_summary; });
    return to_text(ir.info, ir.region);
}

TEST_CASE("a shift becomes a mask, and its counts a population count") {
    CHECK(summaries_in(R"(search R3, 30, 8, "addi R4, 1 << BIT >> 8")") == R"(block 0 at main:
    v1 = (R3 - 1) >> 0 & 0x800000ff
    v2 = (R3 - 1) >> 8 & 0xffffff
    v4 = (R3 - 1) >> 0 & 0xffffff00
    v5 = popcount(v4)
    R3 = v1 + 1
    R4 = v2 + R4
    Z = 0
    counter -= 0x400000*v5 + 0xbbfffd2
    exit to out
)");
}

TEST_CASE("a search with one wrong weight is not taken for a mask") {
    const std::string text = summaries_in(R"x(search R3, 15, 0, "addi R4, (1 << BIT) + 3 * !(BIT - 5)")x");
    CHECK_THAT(text, Contains(">> 0 & 0xffffffdf") && Contains(">> 5 & "));
}

TEST_CASE("weights that follow no rule go in a table, as everything does without closed forms") {
    CHECK_THAT(summaries_in(R"(search R3, 7, 0, "addi R4, BIT * BIT * 37 + 1")"), Contains("table["));
    const std::string text = summaries_in(R"(search R3, 15, 0, "inc R4")", {.closed_forms = false});
    CHECK_THAT(text, Contains("table[") && !Contains("popcount"));
    CHECK_THAT(summaries_in(R"(search R3, 15, 0, "inc R4")"), Contains("popcount") && !Contains("table["));
}

TEST_CASE("shift-and-add multiplication becomes one product") {
    const std::string text = summaries_in(R"(search R3, 30, 0, "sub R5, R4", "add R5, R5")");
    CHECK_THAT(text, Contains("(R3 - 1) * (R4)") || Contains("(-R3 + 1) * (R4)"));
}

TEST_CASE("a search on two words becomes their bitwise and, even if the second starts late") {
    const std::string early = GENERATE("", "search R3, 30, 8");
    const std::string text = summaries_in(early + "\n.set BIT, 7\n.rept 8\ncommon_level\n.endr");
    CHECK_THAT(text, Contains("(R3 - 1) & (R4 - 1)") && !Contains("block 1"));
}

const std::string signed_shift = R"(
        subleq  ZERO, R3, 7f
        jmp     8f
7:      subleq  MINUS_ONE, R3, 9f
        dec     R3
        jmp     8f
9:      addi    R3, 0x7fffffff
        addi    R4, 1 << 7
8:      inc     R3
        search  R3, 30, 24, "addi R4, 1 << BIT >> 24"
)";

TEST_CASE("a test of the sign joins its search, and 0 gets a correction") {
    CHECK_THAT(summaries_in(signed_shift),
               Contains("(R3) >> 24 & 0xff") && Contains("is_zero(R3)") && !Contains("block 1"));
    CHECK_THAT(summaries_in(signed_shift, {.prologues = false}), !Contains("is_zero"));
}

TEST_CASE("a shortcut for small numbers gets a block of its own") {
    const std::string text = summaries_in(R"(
        subleq  =1 << 16, R3, 7f
        addi    R3, 1 << 16
        search  R3, 30, 8
        jmp     8f
7:      addi    R3, 1 << 16
        search  R3, 15, 8
8:)");
    CHECK_THAT(text, Contains("block 1") && !Contains("block 2") && !Contains("table["));
}

TEST_CASE("the signs of a sum are counted if its start is known") {
    CHECK_THAT(summaries_in("clr R4\nsearch R3, 30, 0, \"addi R4, 1 << BIT\"", {}, true),
               Contains("v1 = popcount(R3 - 1)") && Contains("positives += v1 + 31"));
}

const std::string calling_guest = R"(
        .text
tick:   subleq  INT_Z, INT_Z, INT_SAVED_PC|I
main:   li      INT_HANDLER, tick
round:  muli    R6, 69069
        inc     R6
    .rept 3
        mov     R3, R6
        shli    R3, 13
        call    routine
        add     R7, R4
    .endr
        PATCH
        jmp     round
        .zero   64
routine:
        clr     R4
)" + signed_shift + "ret\n";

TEST_CASE("the calls of an inlined search share one summary") {
    const std::string machine = GENERATE("esi", "esi-napkin");
    const Statistics statistics = test::agree_with_interpreter(
        machine, search_macros + ".macro PATCH\n.endm\n" + calling_guest, 2'000'000);
    CHECK(statistics.tables >= 2);
    CHECK(statistics.summaries == 1);
}

TEST_CASE("a summary is derived again when a constant of its search changes") {
    const std::string patch = R"(
.macro PATCH
        inc     R8
        bne     R8, =3000, 1f
        li      R9, =-(1 << 3)
        subleq  =1000, R9|I
1:
.endm
)";
    CHECK(test::agree_with_interpreter("esi-napkin", search_macros + patch + calling_guest, 2'000'000)
              .summaries >= 2);
}

} // namespace
} // namespace minuend::subleq::jit
