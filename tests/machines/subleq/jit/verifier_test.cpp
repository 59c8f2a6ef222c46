#include "tests/machines/subleq/jit/ir_fixture.hpp"

namespace minuend::subleq::jit {

TEST_CASE("the IR verifier rejects each kind of broken region") {
    test::IrFixture ir(R"(
main:   subleq  R3|I, R4
        subleq  R4, R5|I, other
        subleq  R4, R6, main
        jmp     out
other:  subleq  Z, Z, R7|I
)");
    ir.order();
    REQUIRE(verify(ir.info, ir.region, true).value_or("valid") == "valid");
    REQUIRE(ir.region.blocks.size() == 4);

    const auto rejects = [&](const std::string& message, const std::function<void(Region&, Block&)>& damage) {
        Region region = ir.region;
        damage(region, region.blocks.front());
        CHECK_THAT(verify(ir.info, region, true).value_or("accepted"), Catch::Contains(message));
        CHECK_NOTHROW(to_text(ir.info, region));
    };
    const auto drop_guards = [](Guard::Kind kind) {
        return [kind](Region& region, Block&) {
            for (Block& block : region.blocks) {
                std::erase_if(block.guards, [&](const Guard& guard) { return guard.kind == kind; });
            }
        };
    };
    rejects("no blocks", [](Region& r, Block&) { r.blocks.clear(); });
    rejects("depends on a word that is a variable",
            [&](Region& r, Block&) { r.dependencies.push_back(ir.address_of("R3")); });

    rejects("too many terms", [](Region&, Block& b) { b.cost.count = Linear::max_terms + 1; });
    rejects("before it is defined", [](Region&, Block& b) { b.cost = {0, 1, {Term{b.values.size(), 1}}}; });
    rejects("before it is defined", [](Region&, Block& b) {
        b.values.make({Value::Kind::at_most, 0, {0, 1, {Term{b.values.size(), 1}}}});
    });
    rejects("not canonical", [](Region&, Block& b) { b.cost = {0, 2, {Term{1, 1}, Term{0, 1}}}; });
    rejects("not canonical", [](Region&, Block& b) { b.cost = {0, 1, {Term{0, 0}}}; });
    rejects("not canonical", [](Region&, Block& b) { b.cost = {0, 0, {Term{0, 1}}}; });
    rejects("an input is not in RAM", [](Region&, Block& b) { b.values.input(0xFFFFFFFC); });
    rejects("outside the table", [](Region&, Block& b) { b.values.make({Value::Kind::table_load}); });

    rejects("a load has no guard", drop_guards(Guard::Kind::readable));
    rejects("a computed jump has no guard", drop_guards(Guard::Kind::jumpable));
    rejects("a store has no guard", [](Region&, Block& b) { b.stores.push_back({constant(0x4000)}); });
    rejects("no range check", [](Region&, Block& b) {
        b.guards.push_back({Guard::Kind::avoids, constant(0x4000)});
    });
    rejects("not a variable", [](Region&, Block& b) { b.writes.push_back({b.pc}); });
    rejects("written twice", [](Region&, Block& b) { b.writes.push_back(b.writes.front()); });
    rejects("without arming",
            [&](Region&, Block& b) { b.writes.push_back({static_cast<Word32>(ir.info.vector)}); });
    rejects("counted for no timer", [](Region&, Block& b) { b.known_positives = constant(1); });
    rejects("more instructions than", [](Region&, Block& b) { b.cost.constant += counter_cost(6); });

    rejects("an edge does not lead", [](Region&, Block& b) { b.exit.taken.block = 99; });
    rejects("an edge does not lead", [](Region&, Block& b) { b.exit.taken.pc += 4; });
    rejects("cannot be reached", [](Region&, Block& b) { b.exit.taken.block = outside; });
    rejects("longer than its entry allows", [](Region&, Block& b) { --b.longest_path; });
    rejects("a loop has no budget check", [](Region& r, Block&) {
        r.blocks[1].exit.taken = {r.blocks[1].pc, 1};
    });
}

} // namespace minuend::subleq::jit
