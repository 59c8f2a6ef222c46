#include "tests/machines/subleq/jit/ir_fixture.hpp"

namespace minuend::subleq::jit {

TEST_CASE("the front end reduces a copy to one write") {
    const std::string source = R"(
main:   subleq  R4, R4
        subleq  R3, Z
        subleq  Z, R4
        subleq  Z, Z, out
)";
    CHECK(test::IrFixture(source).text(false) == R"(
block 0 at main:
    R4 = R3 - Z
    Z = 0
    count 4 instructions, 22 clocks
    exit to out
)");
    CHECK(test::IrFixture(source, true).text(false) == R"(
block 0 at main:
    R4 = R3 - Z
    Z = 0
    positives += 1 if Z - R3 > 0
    positives += 1 if R3 - Z > 0
    count 4 instructions, 22 clocks
    exit to out
)");
}

TEST_CASE("the front end guards pointers, computed jumps and writes of the timer's vector") {
    const test::IrFixture ir(R"(
main:   subleq  R6, INT_HANDLER
        subleq  R3|I, R4
        subleq  =5, R5|I
        subleq  Z, Z, R7|I
)");
    CHECK(ir.text(false) == R"(
block 0 at main:
    v2 = is_zero(INT_HANDLER - R6)
    v3 = is_zero(INT_HANDLER)
    v5 = load(R3)
    v8 = load(R5)
    guard may_arm(INT_HANDLER - R6)
    guard readable(R3)
    guard writable(R5)
    guard jumpable(R7)
    arming v3 - v2
    INT_HANDLER = INT_HANDLER - R6
    R4 = R4 - v5
    Z = 0
    store(R5) = v8 - 5
    count 4 instructions, 26 clocks
    exit to (R7)
)");
}

TEST_CASE("order_blocks puts blocks in forward order, and gives each loop a budget check") {
    test::IrFixture ir(R"(
main:   subleq  R3, R4, again
        subleq  R3, R5, out
again:  subleq  =-1, R6, again
        subleq  Z, Z, out
)");
    CHECK(ir.text(false) == R"(
block 0 at main:
    R4 = R4 - R3
    count 1 instructions, 6 clocks
    if R4 - R3 <= 0 goto block 1 else goto block 2
block 1 at again:
    R6 = R6 + 1
    count 1 instructions, 6 clocks
    if R6 + 1 <= 0 goto block 1 else goto block 3
block 2 at 0x100c:
    R5 = R5 - R3
    count 1 instructions, 6 clocks
    if R5 - R3 <= 0 exit to out else goto block 1
block 3 at 0x1024:
    Z = 0
    count 1 instructions, 5 clocks
    exit to out
)");
    ir.order();
    CHECK(ir.text() == R"(
block 0 at main, entry for 2 instructions:
    R4 = R4 - R3
    count 1 instructions, 6 clocks
    if R4 - R3 <= 0 goto block 2 else goto block 1
block 1 at 0x100c:
    R5 = R5 - R3
    count 1 instructions, 6 clocks
    if R5 - R3 <= 0 exit to out else goto block 2
block 2 at again, entry for 2 instructions:
    R6 = R6 + 1
    count 1 instructions, 6 clocks
    if R6 + 1 <= 0 goto block 2 else goto block 3
block 3 at 0x1024:
    Z = 0
    count 1 instructions, 5 clocks
    exit to out
)");
}

TEST_CASE("propagate_constants substitutes known words, and folds the branches that they decide") {
    test::IrFixture ir(R"(
main:   subleq  R5, R5
        subleq  R3, R4, out
next:   subleq  =-7, R5, never
        subleq  R6, R6, out
never:  subleq  R7, R7, out
)");
    ir.order();
    CHECK(ir.text() == R"(
block 0 at main, entry for 4 instructions:
    R5 = 0
    R4 = R4 - R3
    count 2 instructions, 11 clocks
    if R4 - R3 <= 0 exit to out else goto block 1
block 1 at next:
    R5 = R5 + 7
    count 1 instructions, 6 clocks
    if R5 + 7 <= 0 goto block 3 else goto block 2
block 2 at 0x1024:
    R6 = 0
    count 1 instructions, 5 clocks
    exit to out
block 3 at never:
    R7 = 0
    count 1 instructions, 5 clocks
    exit to out
)");
    CHECK(propagate_constants(ir.region, ir.info));
    ir.order();
    CHECK(ir.text() == R"(
block 0 at main, entry for 4 instructions:
    R5 = 0
    R4 = R4 - R3
    count 2 instructions, 11 clocks
    if R4 - R3 <= 0 exit to out else goto block 1
block 1 at next:
    R5 = 7
    count 1 instructions, 6 clocks
    goto block 2
block 2 at 0x1024:
    R6 = 0
    count 1 instructions, 5 clocks
    exit to out
)");
}

TEST_CASE("drop_dead_writes removes a write only if every path overwrites it unread") {
    test::IrFixture ir(R"(
main:   subleq  R3, R5
        subleq  R3, R6
        subleq  R3, R7
        subleq  R3, R4, other
next:   subleq  R5, R5
        subleq  R7, R8
        subleq  R7, R7
        subleq  R6, R6, out
other:  subleq  R7, R7
        subleq  R5, R5, out
)");
    ir.order();
    CHECK_THAT(ir.text(), Catch::Contains("R5 = R5 - R3"));
    drop_dead_writes(ir.region);
    CHECK(ir.text() == R"(
block 0 at main, entry for 8 instructions:
    R6 = R6 - R3
    R7 = R7 - R3
    R4 = R4 - R3
    count 4 instructions, 24 clocks
    if R4 - R3 <= 0 goto block 2 else goto block 1
block 1 at next:
    R5 = 0
    R8 = R8 - R7
    R7 = 0
    R6 = 0
    count 4 instructions, 21 clocks
    exit to out
block 2 at other:
    R7 = 0
    R5 = 0
    count 2 instructions, 10 clocks
    exit to out
)");
}

TEST_CASE("select_over_branches merges the sides of an unpredictable branch") {
    test::IrFixture ir(R"(
main:   subleq  R3, R4, other
next:   subleq  =1, R5
        subleq  Z, Z, out
other:  subleq  R6, R5
        subleq  Z, Z, out
)");
    ir.order();
    CHECK(selectable_branches(ir.region) == std::vector{ir.address_of("main")});
    CHECK_FALSE(select_over_branches(ir.region, [](Word32) { return false; }));
    CHECK(ir.text() == R"(
block 0 at main, entry for 3 instructions:
    R4 = R4 - R3
    count 1 instructions, 6 clocks
    if R4 - R3 <= 0 goto block 2 else goto block 1
block 1 at next:
    R5 = R5 - 1
    Z = 0
    count 2 instructions, 11 clocks
    exit to out
block 2 at other:
    R5 = R5 - R6
    Z = 0
    count 2 instructions, 11 clocks
    exit to out
)");
    CHECK(select_over_branches(ir.region, [](Word32) { return true; }));
    ir.order();
    CHECK(ir.text() == R"(
block 0 at main, entry for 3 instructions:
    R4 = R4 - R3
    count 1 instructions, 6 clocks
    goto block 1
block 1 at next:
    v4 = R4 <= 0 ? R5 - R6 : R5 - 1
    R5 = v4
    Z = 0
    count 2 instructions, 11 clocks
    exit to out
)");
}

TEST_CASE("a loop's head stays the first block when a return point leads back to it") {
    test::IrFixture ir(R"(
main:   call    out
        subleq  ONE, R3, 1f
        jmp     main
1:      jmp     R7|I
        .zero   64
)");
    ir.order();
    CHECK(ir.region.blocks.front().pc == ir.address_of("main"));
    CHECK_THAT(ir.text(), Catch::Contains("goto block 0"));
}

TEST_CASE("each call of an inlined routine gets its own blocks, which its constant arguments simplify") {
    test::IrFixture ir(R"(
main:   li      R4, 5
        call    positive_part
        li      R4, -5
        call    positive_part
        jmp     out
        .zero   64
positive_part:
        subleq  ZERO, R4, 1f
        sub     R5, R4
1:      ret
)");
    ir.order();
    propagate_constants(ir.region, ir.info);
    ir.order();
    CHECK(merge_blocks(ir.region, ir.info));
    ir.order();
    const std::string text = ir.text();
    CHECK_THAT(text, Catch::Contains("R5 = R5 - 5") && Catch::Contains("exit to out"));
    CHECK_THAT(text, !Catch::Contains("if ") && !Catch::Contains("guard"));
    CHECK(ir.region.blocks.size() == 3);
}

TEST_CASE("merge_blocks keeps a read through a pointer after a store that may alias it") {
    test::IrFixture ir(R"(
main:   subleq  R3, R4|I
        subleq  R5|I, R6
        subleq  Z, Z, out
)");
    ir.order();
    REQUIRE(ir.region.blocks.size() == 2);
    CHECK_FALSE(merge_blocks(ir.region, ir.info));
}

TEST_CASE("take_multiples groups the results that are multiples of one value") {
    Values values;
    const Linear x = values.input(4);
    const Linear y = values.input(8);
    std::vector<PositiveCount> counts{{x.times(3)}, {y}, {x.times(~0U), 2}, {x.plus(1)}, {x.times(8)}};
    const std::vector<Multiples> sets = take_multiples(counts, 3);
    REQUIRE(sets.size() == 1);
    CHECK(sets.front().base == x);
    CHECK(sets.front().factors == std::vector<Word32>{3, ~0U, ~0U, 8});
    CHECK(counts.size() == 2);
}

} // namespace minuend::subleq::jit
