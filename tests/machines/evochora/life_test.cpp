#include "core/picture.hpp"
#include "tests/machines/evochora/evochora_rig.hpp"
#include "tests/support/paths.hpp"

#include <set>

namespace minuend::evochora {
namespace {

constexpr std::string_view idler = "L:\nJMPI L";
constexpr std::string_view ancestor = ".FILE \"builtin:firmware/evochora/ancestor.evo\"";

/// evochora-life in a small world with no sun, geysers or copy errors.
test::RigOptions without_energy_sources(const std::vector<std::string>& more = {}) {
    test::RigOptions options{"evochora-life",
                             {"devices.world.shape=[40, 20]", "devices.world.solar=null",
                              "devices.world.geysers=null", "cpu.copy_error_rate=0"}};
    options.overrides.insert(options.overrides.end(), more.begin(), more.end());
    return options;
}

TEST_CASE("on evochora-life, PEEK takes a cell and POKE costs its payload") {
    using Row = std::tuple<std::string, std::string, std::string, int>;
    const auto [source, result, left, gained] = GENERATE(values<Row>({
        {"PEKI %DR0 0|1\n.PLACE ENERGY:50 0|1", "ENERGY:50", "CODE:0", 48},
        {"PEKI %DR0 0|1\n.PLACE ENERGY:9000 0|1", "ENERGY:8002", "CODE:0", 8000},
        {"PEKI %DR0 0|1\n.PLACE DATA:-30 0|1", "DATA:-30", "CODE:0", -32},
        {"PEKI %DR0 0|1\n.PLACE STRUCTURE:30 0|1", "STRUCTURE:30", "CODE:0", -2},
        {"PEKI %DR0 0|1\n", "DATA:0", "CODE:0", -7},
        {"SCNI %DR0 0|1\n.PLACE ENERGY:50 0|1", "ENERGY:50", "ENERGY:50", -2},
        {"SETI %DR0 DATA:-40\nPOKI %DR0 0|1\n", "DATA:-40", "DATA:-40", -46},
    }));
    CAPTURE(source);
    const EvochoraRig rig(source, without_energy_sources());
    rig.run(std::ranges::count(source, '\n'));
    CHECK(rig.dr(0) == result);
    CHECK(rig.cell({0, 1}) == left);
    CHECK(rig.organism().energy == 2000 + gained);
}

TEST_CASE("another's STRUCTURE costs its payload to take") {
    const EvochoraRig rig("PEKI %DR0 0|1", without_energy_sources());
    rig.world().put(rig.index_of({0, 1}), Cell::of(Type::structure, 30), 7);
    rig.run(1);
    CHECK(rig.organism().energy == 2000 - 32);
    CHECK(rig.world().owner(rig.index_of({0, 1})) == no_owner);
}

TEST_CASE("the sun fills every cell that is not near an owned one") {
    const EvochoraRig rig(
        idler,
        without_energy_sources({"devices.world.solar={probability: 1, area: 20, amount: 50, radius: 2}"}));
    rig.run(500);
    CHECK(rig.world().energy() == 50 * (40 * 20 - 7 * 5));
    CHECK(rig.cell({-2, -2}) == "CODE:0");
    CHECK(rig.cell({5, 0}) == "ENERGY:50");
}

TEST_CASE("a geyser feeds its neighbours, one in each period") {
    const EvochoraRig rig(
        idler, without_energy_sources({"devices.world.geysers={count: 1, period: 100, amount: 200}"}));
    for (const auto& [tick, energy] : {std::pair{99, 0}, {100, 200}, {299, 400}, {1000, 800}}) {
        rig.run(tick);
        CHECK(rig.world().energy() == energy);
    }
}

TEST_CASE("a copy error changes a number a little, and an opcode to one of the same length") {
    const EvochoraRig rig("SETI %DR0 DATA:50\nSCNI %DR1 0|0\nPOKI %DR0 0|1\nPOKI %DR1 0|2",
                          without_energy_sources({"cpu.copy_error_rate=1", "cpu.copy_error_step=1"}));
    rig.run(4);
    CHECK(std::abs(rig.world().at(rig.index_of({0, 1})).payload() - 50) == 1);
    const Op op = op_of(rig.world().at(rig.index_of({0, 2})));
    CHECK(op != "SETI"_op);
    CHECK(rig.simulation().rules()[op].length == 3);
}

TEST_CASE("the ancestor copies itself exactly, and mutates only through copy errors") {
    const auto census_of = [](const std::string& rate, std::uint64_t seed) {
        const EvochoraRig rig(ancestor, test::RigOptions{.machine = "evochora-life",
                                                         .overrides = {"devices.world.shape=[320, 64]",
                                                                       "cpu.copy_error_rate=" + rate},
                                                         .seed = seed});
        rig.run(30'000);
        const Organism& last = rig.simulation().population().living().back();
        CHECK(rig.world().owner(last.birthplace) == last.owner());
        CHECK(rig.simulation().source_line(last) != nullptr);
        return rig.simulation().population().census();
    };
    const Census faithful = census_of("0", 1);
    CHECK(faithful.population >= 8);
    CHECK(faithful.generation >= 3);
    CHECK(faithful.genomes == 1);
    CHECK(census_of("0", 1).energy == faithful.energy);
    CHECK(census_of("0", 2).energy != faithful.energy);
    CHECK(census_of("0.003", 1).genomes > 1);
}

TEST_CASE("programs are placed where asked, and copies where there is room") {
    const test::Scratch scratch;
    scratch.write("other.evo", "PUSI DATA:7");
    const std::string machine = scratch.write(
        "two.yaml",
        "extends: evochora\ncpu:\n  copies: 3\n  programs:\n"
        "    fixed: {file: other.evo, at: [-1, 1], energy: 5}\n    many: {file: other.evo, copies: 500}\n");
    const EvochoraRig rig(idler, test::RigOptions{machine});
    CHECK(rig.organism(0).ip == 0);
    CHECK(rig.organism(3).energy == 5);
    CHECK(rig.cell({0, 1}) == "DATA:7");
    std::set<CellIndex> birthplaces;
    for (const Organism& organism : rig.simulation().population().living()) {
        birthplaces.insert(organism.birthplace);
    }
    CHECK(birthplaces.size() == 504);
    CHECK(rig.simulation().population().census().genomes == 2);

    CHECK_THROWS_WITH(EvochoraRig(idler, test::RigOptions{machine, {"cpu.programs.fixed.at=[1, 0]"}}),
                      Catch::Contains("would overwrite"));
    CHECK_THROWS_WITH(EvochoraRig(idler, {"cpu.copies=751"}), Catch::Contains("room for 750 of the 751"));
    CHECK_THROWS_WITH(EvochoraRig(idler, {"cpu.at=[1]"}), Catch::Contains("expected 2 numbers"));
    CHECK_THROWS_WITH(EvochoraRig(idler, {"devices.world.shape=[65536, 65536]"}),
                      Catch::Contains("1,073,741,824 cells"));
}

TEST_CASE("a picture shows the chosen plane") {
    const EvochoraRig rig("NOP\n.PLACE STRUCTURE:1 3|1|2",
                          {"devices.world.shape=[6, 5, 4]", "devices.world.zoom=1"});
    const auto lit_pixels = [&](std::string_view slice, std::uint32_t width) {
        rig.world().view().choose_slice(slice);
        Picture picture;
        rig.world().draw(picture);
        CHECK(picture.width == width);
        std::vector<std::size_t> lit;
        for (std::size_t index = 0; index < picture.pixels.size(); ++index) {
            if (picture.pixels[index] != picture.pixels.back()) {
                lit.push_back(index);
            }
        }
        return lit;
    };
    CHECK(lit_pixels("x|y|0", 6) == std::vector<std::size_t>{0});
    CHECK(lit_pixels("x,y,2", 6) == std::vector<std::size_t>{1 * 6 + 3});
    CHECK(lit_pixels("3,y,x", 4) == std::vector<std::size_t>{1 * 4 + 2});
    CHECK_THROWS_WITH(lit_pixels("x,y,4", 6), Catch::Contains("outside the world"));
    CHECK_THROWS_WITH(lit_pixels("x,y", 6), Catch::Contains("3 entries"));
}

} // namespace
} // namespace minuend::evochora
