#include "core/picture.hpp"
#include "core/words.hpp"
#include "tests/support/rig.hpp"

#include <catch2/catch.hpp>

using namespace minuend;
using Catch::Contains;

namespace {

/// A 16-bit machine with 256 words of RAM, and whatever else is asked for.
test::Rig board_with(std::vector<std::string> devices, Bytes image = {}) {
    devices.insert(devices.begin(), "devices.ram.size=256");
    return {{"subleq16", devices}, Program{"test", std::move(image)}};
}

Word read_from(test::Rig& rig, Address address, TransferKind kind = TransferKind::source) {
    Transfer transfer{address, 0, kind};
    REQUIRE(rig.machine->bus().perform(transfer) != 0);
    return transfer.data;
}

unsigned write_to(test::Rig& rig, Address address, Word value) {
    Transfer transfer{address, value, TransferKind::write};
    return rig.machine->bus().perform(transfer);
}

} // namespace

TEST_CASE("a bad memory map is refused, naming the devices") {
    const auto [device, cause] = GENERATE(table<std::string, std::string>({
        {"{type: rom, at: 255, size: 2}", "'extra' (0xff to 0x100) overlaps 'ram' (0x0 to 0xff)"},
        {"{type: clock, at: 254}", "overlaps 'ram'"},
        {"{type: rom, at: 0x8000, size: 0x8001}", "runs outside the address space"},
        {"{type: rom, at: 0x8000, size: 3B}", "whole 2-byte words"},
        {"{type: keyboard}", "exactly one of 'at' and 'through'"},
        {"{type: keyboard, through: consol}", "did you mean 'console'"},
    }));
    CHECK_THROWS_WITH(board_with({"devices.extra=" + device}), Contains(cause));
    CHECK_THROWS_WITH(test::Rig({"esi", {"devices.clock.at=0x102"}}, Program{}),
                      Contains("not a multiple of the word size"));
}

TEST_CASE("a ROM takes its words from the image and drops writes") {
    Bytes image(2 * 257);
    image[2 * 256] = 42;
    test::Rig rig = board_with({"devices.rom={type: rom, at: 256, size: 16, wait_states: 3}"}, image);
    CHECK(write_to(rig, 256, 7) == 4);
    CHECK(read_from(rig, 256) == 42);
    CHECK(write_to(rig, 272, 7) == 0);
}

TEST_CASE("the clock is set only by a source read of its first word") {
    test::Rig rig({"esi"}, Program{});
    rig.machine->board().counters.cycles = 2'000'000'005;
    write_to(rig, 0x10C, 9);
    CHECK(read_from(rig, 0x100, TransferKind::target) == 0);
    CHECK(read_from(rig, 0x108) == 0);
    CHECK(read_from(rig, 0x100) == 1'767'225'602);
    CHECK(read_from(rig, 0x108) == 5);
    CHECK(read_from(rig, 0x10C) == 0);
}

TEST_CASE("a keyboard gives each event once, when it is due") {
    test::Rig rig = board_with({"devices.keys={type: keyboard, at: 300}"});
    rig.host->add_key(0, 4);
    rig.host->add_key(5, -4);
    CHECK(read_from(rig, 300, TransferKind::target) == 0);
    CHECK(read_from(rig, 300) == 4);
    CHECK(read_from(rig, 300) == 0);
    rig.machine->board().counters.instructions = 5;
    CHECK(read_from(rig, 300) == 0xFFFC);
}

TEST_CASE("a framebuffer shows its words in each format, over RAM or with words of its own") {
    const std::string at = GENERATE("16", "4096");
    const auto [format, first, second] = GENERATE(table<std::string, std::uint32_t, std::uint32_t>({
        {"mono", 0xFFFFFF, 0xFFFFFF},
        {"grey8", 0x1F1F1F, 0xE0E0E0},
        {"rgb332", 0x00FFFF, 0xFF0000},
        {"rgb565", 0xE600FF, 0},
        {"xrgb8888", 0x00E01F, 0},
    }));
    test::Rig rig =
        board_with({"devices.screen={type: framebuffer, width: 8, height: 2, wait_states: 1, at: " + at +
                    ", format: " + format + "}"});
    const Device& screen = *rig.machine->display();
    CHECK_FALSE(screen.has_drawn());
    CHECK(write_to(rig, std::stoul(at), 0xE01F) == 2);
    CHECK(write_to(rig, 15, 1) == 1);
    CHECK(screen.has_drawn());
    Picture picture;
    screen.draw(picture);
    REQUIRE(picture.pixels.size() == 16);
    CHECK(picture.pixels[0] == first);
    CHECK(picture.pixels[1] == second);
}

TEST_CASE("any range of a dump has the words of memory and ports, and zeros between") {
    test::Rig rig = board_with(
        {"devices.far={type: ram, at: 40000, size: 2}", "devices.line={type: line_console, at: 300}"});
    write_to(rig, 255, 0x0201);
    write_to(rig, 40001, 0x0403);
    Bytes whole(80'010);
    for (Address address = 0; address < whole.size() / 2; ++address) {
        store_word(&whole[2 * address], 2, rig.machine->bus().peek(address).value_or(0));
    }
    REQUIRE(whole[80'003] == 4);
    const auto [start, end] =
        GENERATE(table<int, int>({{0, 80'010}, {511, 603}, {601, 602}, {700, 80'003}, {9, 9}}));
    Bytes dumped;
    rig.machine->dump(start, end, [&](std::span<const std::uint8_t> bytes) {
        dumped.insert(dumped.end(), bytes.begin(), bytes.end());
    });
    CHECK((dumped == Bytes(whole.begin() + start, whole.begin() + end)));
}
