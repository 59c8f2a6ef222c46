#include "core/error.hpp"
#include "core/io/block_file.hpp"
#include "core/keys.hpp"
#include "core/memory.hpp"
#include "core/picture.hpp"
#include "tests/support/paths.hpp"

#include <catch2/catch.hpp>
#include <sys/mman.h>

using namespace minuend;

namespace {

template <typename... Values>
Bytes saved_bytes(Values&&... values) {
    Bytes bytes;
    Archive::saving(bytes)(values...);
    return bytes;
}

std::vector<std::int32_t> typed_codes(std::string_view text) {
    std::vector<std::int32_t> codes;
    for (const KeyStroke& stroke : parse_typing(text)) {
        codes.push_back(stroke.code);
    }
    return codes;
}

} // namespace

TEST_CASE("an archive is little-endian, and loads what it saved") {
    CHECK(saved_bytes(std::int16_t{-2}, true, std::string("a")) ==
          Bytes{0xFE, 0xFF, 1, 1, 0, 0, 0, 0, 0, 0, 0, 'a'});

    const Bytes bytes = saved_bytes(0.25, std::vector<std::int32_t>{-1, 7});
    double real = 0;
    std::vector<std::int32_t> list{1, 2, 3};
    Archive::loading(bytes)(real, list);
    CHECK(real == 0.25);
    CHECK(list == std::vector<std::int32_t>{-1, 7});
    for (std::size_t size = 0; size < bytes.size(); ++size) {
        CHECK_THROWS_AS(Archive::loading({bytes.data(), size})(real, list), Error);
    }
    CHECK_THROWS_WITH(Archive::loading(saved_bytes(std::uint64_t{unlimited}))(list),
                      Catch::Contains("a length"));
}

TEST_CASE("a section may grow, and is known by its name") {
    Bytes bytes;
    Archive out = Archive::saving(bytes);
    int first = 1;
    int added = 2;
    int after = 3;
    out.section("part", [&] { out(first, added); });
    out(after);

    first = after = 0;
    Archive in = Archive::loading(bytes);
    in.section("part", [&] {
        in(first);
        CHECK(in.has_more());
    });
    in(after);
    CHECK((first == 1 && after == 3 && !in.has_more()));
    CHECK_THROWS_WITH(Archive::loading(bytes).section("other", [] {}), Catch::Contains("'other' is missing"));
}

TEST_CASE("memories with equal contents save to equal bytes, however they were touched") {
    const std::uint64_t size = GENERATE(std::uint64_t{10'001}, (std::uint64_t{1536} << 20) + 3);
    Memory plain(size);
    Memory worn(size);
    worn.data()[5000] = 9;
    CHECK(saved_bytes(plain) != saved_bytes(worn));
    worn.data()[5000] = 0;
    for (Memory* memory : {&plain, &worn}) {
        memory->data()[0] = 1;
        memory->data()[size - 1] = 2;
    }
    madvise(worn.data(), size, MADV_PAGEOUT);
    const Bytes bytes = saved_bytes(plain);
    CHECK(bytes == saved_bytes(worn));
    CHECK(bytes.size() < 9000);

    Memory restored(size);
    const std::uint8_t* place = restored.data();
    restored.data()[size / 2] = 3;
    Archive::loading(bytes)(restored);
    CHECK(restored.data() == place);
    CHECK(Bytes{place[0], place[size / 2], place[size - 1]} == Bytes{1, 0, 2});

    Memory small(100);
    CHECK_THROWS_WITH(Archive::loading(bytes)(small), Catch::Contains("beyond the end"));
}

TEST_CASE("a memory can be read a little past its end, and has a largest size") {
    const Memory memory(8192);
    CHECK(memory.data()[8192 + 4095] == 0);
    CHECK_THROWS_WITH(Memory(Memory::max_bytes + 1), Catch::Contains("limit of 16 GiB"));
}

TEST_CASE("a block file detects any changed or missing byte") {
    constexpr BlockFormat format{"sample", 1};
    std::string text = "some text, some text";
    const auto fields = [&](Archive& archive) { archive(text); };
    Bytes file = format.header();
    append_block(file, fields);
    const auto read = [&](std::span<const std::uint8_t> bytes) {
        BlockReader(format, bytes, "f").read(fields);
    };

    text.clear();
    read(file);
    CHECK(text == "some text, some text");
    for (std::size_t at = 1; at < file.size(); ++at) {
        CHECK_THROWS_WITH(read({file.data(), at}), "'f' is truncated");
        Bytes damaged = file;
        damaged[at] ^= 4;
        CHECK_THROWS_AS(read(damaged), Error);
    }
    CHECK_THROWS_WITH(read({}), "'f' is empty");
    CHECK_THROWS_WITH(read(BlockFormat{"other", 1}.header()), "'f' is not a Minuend sample");
    CHECK_THROWS_WITH(read(BlockFormat{"sample", 2}.header()), Catch::Contains("newer Minuend"));
}

TEST_CASE("a picture round-trips through PNG") {
    const Picture picture{3, 2, {0xFF0000, 0x00FF00, 0x0000FF, 0, 0x123456, 0xFFFFFF}};
    const Bytes png = encode_png(picture);
    const test::Scratch scratch;
    const std::string text(png.begin(), png.end());
    CHECK(read_png(scratch.write("whole.png", text)) == picture);
    CHECK_THROWS_WITH(read_png(scratch.write("cut.png", text.substr(0, text.size() - 24))),
                      Catch::Contains("is damaged"));
    CHECK_THROWS_WITH(read_png(scratch.write("text.png", "text")), Catch::Contains("is not a PNG"));
}

TEST_CASE("text becomes presses and releases") {
    using Codes = std::vector<std::int32_t>;
    CHECK(typed_codes("a0 /") == Codes{4, -4, 39, -39, 44, -44, 56, -56});
    CHECK(typed_codes("A:") == Codes{225, 4, -4, -225, 225, 51, -51, -225});
    CHECK(typed_codes(R"(\n\e\\\{)") == Codes{40, -40, 41, -41, 49, -49, 225, 47, -47, -225});
    CHECK(typed_codes("{+ctrl}c{-ctrl}{left}{-}") == Codes{224, 6, -6, -224, 80, -80, 45, -45});
    CHECK(typed_codes("\x03") == typed_codes("{+ctrl}c{-ctrl}"));
    CHECK(parse_typing("{wait 1_000}{wait 5}a") == std::vector<KeyStroke>{{1005, 4}, {0, -4}});
    for (char character = ' '; character <= '~'; ++character) {
        CHECK_FALSE(keys_for_character(character).empty());
    }
    CHECK_THROWS_WITH(parse_typing("{lefd}"), Catch::Contains("did you mean 'left'"));
    CHECK_THROWS_WITH(parse_typing("{left"), Catch::Contains("never closed"));
    CHECK_THROWS_WITH(parse_typing("é"), Catch::Contains("no key types"));
    CHECK_THROWS_WITH(parse_typing("a\\"), Catch::Contains("backslash"));
}
