#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/block_file.hpp"
#include "core/memory.hpp"
#include "tests/support/paths.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <random>

using namespace minuend;

namespace {

constexpr BlockFormat streamed_format{"sample", 1};

Bytes noise_of(std::size_t size, unsigned seed) {
    std::mt19937_64 random(seed);
    Bytes noise(size);
    for (std::size_t at = 0; at + 8 <= size; at += 8) {
        const std::uint64_t word = random();
        std::memcpy(&noise[at], &word, 8);
    }
    return noise;
}

struct NestedState {
    std::vector<std::uint32_t> numbers;
    Bytes bytes;
    Memory memory{1 << 20};
    std::string last;

    void serialize(Archive& archive) {
        archive.section("outer", [&] {
            archive.section("empty", [] {});
            archive.section("inner", [&] { archive(numbers, bytes); });
            archive.group([&] { archive(memory); });
        });
        archive(last);
    }
};

} // namespace

TEST_CASE("a streamed archive has the same bytes, and loads from pieces of any size") {
    NestedState state{std::vector<std::uint32_t>(40'000, 0x01020304), noise_of(200'000, 1)};
    std::fill_n(state.memory.data() + 5000, 300'000, 7);
    state.last = "end";
    Bytes whole;
    Archive::saving(whole)(state);

    const Fields fields = [&](Archive& archive) { archive(state); };
    const Archive::Sizes sizes = Archive::measure(fields);
    CHECK(sizes.total == whole.size());
    Bytes streamed;
    Archive::stream(fields, sizes, [&](Archive::Piece piece) {
        streamed.insert(streamed.end(), piece.begin(), piece.end());
    });
    CHECK((streamed == whole));

    const std::size_t piece_size = GENERATE(61, 4099);
    Archive::Piece rest = whole;
    const auto next_piece = [&] {
        const Archive::Piece piece = rest.first(std::min(piece_size, rest.size()));
        rest = rest.subspan(piece.size());
        return piece;
    };
    NestedState loaded;
    Archive::loading(whole.size(), next_piece)(loaded);
    Bytes again;
    Archive::saving(again)(loaded);
    CHECK((again == whole));

    rest = Archive::Piece(whole).first(whole.size() - 1);
    CHECK_THROWS_WITH(Archive::loading(whole.size(), next_piece)(loaded), Catch::Contains("ends too early"));
    state.bytes.pop_back();
    CHECK_THROWS_WITH(Archive::stream(fields, sizes, [](Archive::Piece) {}), Catch::Contains("changed"));
}

TEST_CASE("a block that is too large to hold is written and read like any other") {
    Bytes noise = noise_of(5 << 20, 2);
    const Fields fields = [&](Archive& archive) { archive(noise); };
    Bytes held = streamed_format.header();
    append_block(held, fields);

    const test::Scratch scratch;
    OutputFile file(scratch.path("f"));
    file.write(streamed_format.header());
    append_block(file, fields);
    file.commit();
    CHECK((scratch.read("f") == as_text(held)));

    Bytes loaded;
    BlockReader reader(streamed_format, InputFile::open(scratch.path("f"), 0));
    reader.read([&](Archive& archive) { archive(loaded); });
    CHECK(reader.at_end());
    CHECK((as_text(loaded) == as_text(noise)));
}

TEST_CASE("the last whole block of a long file is found without reading those before it") {
    Bytes file = streamed_format.header();
    std::vector<std::size_t> ends;
    for (unsigned number = 0; number < 12; ++number) {
        Bytes noise = noise_of(number < 10 ? 150'000 : 16, number);
        append_block(file, [&](Archive& archive) { archive(number, noise); });
        ends.push_back(file.size());
    }
    const auto last_of = [&](std::size_t size) {
        BlockReader reader(streamed_format, std::span(file).first(size), "f");
        reader.skip_to_last();
        unsigned number = 0;
        reader.read([&](Archive& archive) { archive(number); });
        return number;
    };
    for (unsigned number = 5; number < ends.size(); ++number) {
        CHECK(last_of(ends[number]) == number);
        CHECK(last_of(ends[number] - 1) == number - 1);
        CHECK(last_of(ends[number - 1] + 10) == number - 1);
    }

    file[ends[7] + 3] ^= 1;
    CHECK(last_of(file.size()) == 11);
    file[GENERATE_COPY(ends[0] + 99, ends[10] + 3, ends[11] - 1)] ^= 1;
    CHECK_THROWS_WITH(last_of(file.size()), Catch::Contains("is damaged"));
}
