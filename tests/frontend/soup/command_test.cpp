#include "core/io/compression.hpp"
#include "tests/frontend/soup/soup_folder.hpp"
#include "tests/support/xvfb.hpp"

#include <catch2/catch.hpp>
#include <csignal>

namespace minuend::test {
namespace {

using Catch::Contains;

constexpr const char* planted_grid =
    "-m rsubleq4 --grid 16x6 --seed 3 --plant replicator --copies 2 --log-every 4 --headless ";

TEST_CASE("a soup writes its log, dump and frames, and lists its most common programs") {
    const SoupFolder folder;
    const Outcome outcome =
        folder.run(std::string(planted_grid) + "--epochs 41 --log log.csv --dump dump --frames new/frames");
    REQUIRE(outcome.status == 0);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, Contains("copies") && Contains("[9] = [25] - [26]") && Contains("takeover"));
    CHECK_THAT(folder.read("log.csv"), Catch::StartsWith("epoch,brotli_size,soup_size,higher_entropy\n1,") &&
                                           Catch::EndsWith("\n41,1799,96,2.294894\n"));
    const Bytes dump = read_file(folder.path("dump"), unlimited);
    CHECK(checksum(dump) == 0xcdc36fb9);

    const Picture frame = read_png(folder.path("new/frames/0000000041.png"));
    REQUIRE((frame.width == 128 && frame.height == 48));
    const std::uint32_t byte = dump[(2 * 16 + 5) * 64 + 3 * 8 + 1];
    CHECK(pixel_at(frame, 5 * 8 + 1, 2 * 8 + 3) == (byte << 16 | (255 - byte)));
}

TEST_CASE("planting overwrites only the file's own bytes, and --epochs 0 runs no epoch") {
    const SoupFolder folder;
    folder.write("plant.bin", std::string(70, 'x'));
    REQUIRE(folder.run("-m subleq --programs 4 --epochs 0 --dump bare").status == 0);
    REQUIRE(folder.run("-m subleq --programs 4 --epochs 0 --dump planted --plant plant.bin").status == 0);
    CHECK(folder.read("planted") == std::string(70, 'x') + folder.read("bare").substr(70));
}

TEST_CASE("checkpoints along the way hold every setting and the log so far") {
    const SoupFolder folder;
    REQUIRE(folder
                .run(std::string(planted_grid) +
                     "--epochs 41 --count-replicators --reset-every 29 --mutation 1/300 "
                     "--log whole.csv --dump whole --save at-{epoch} --save-every 30")
                .status == 0);
    const Outcome resumed = folder.run("--restore at-0000000030 --log resumed.csv --dump resumed --headless");
    REQUIRE(resumed.status == 0);
    CHECK(folder.read("resumed") == folder.read("whole"));
    CHECK(folder.read("resumed.csv") == folder.read("whole.csv"));
    CHECK_THAT(resumed.err, !Contains("another course"));
    CHECK_THAT(folder.run("--restore at-0000000030 --seed 4").err, Contains("another course"));
    CHECK_THAT(folder.run("--restore at-0000000041 --epochs 50").err, Contains("epoch 50"));
    CHECK_THAT(folder.run("--restore at-0000000041 --programs 98").err, Contains("98"));
}

TEST_CASE("Ctrl-C writes a checkpoint that resumes exactly", "[threads]") {
    const SoupFolder folder;
    const std::string flags = "-m rsubleq4 --programs 2048 --threads 2 --headless --log-every 16 ";
    Process soup(SoupFolder::command(flags + "--log first.csv --dump partial"),
                 {.folder = folder.folder(), .terminal = true});
    REQUIRE(soup.expect("epochs/s, entropy"));
    soup.signal(SIGINT);
    const Outcome outcome = soup.wait();
    CHECK(outcome.status == 130);
    CHECK(folder.read("partial").size() == 2048 * 64);
    constexpr std::string_view advice = "--restore soup-";
    REQUIRE_THAT(outcome.out, Contains(std::string(advice)));
    const std::uint64_t reached = std::stoull(outcome.out.substr(outcome.out.find(advice) + advice.size()));

    const std::string end = "--epochs " + std::to_string(reached + 20);
    REQUIRE(
        folder.run("--restore soup-" + std::to_string(reached) + ".checkpoint --dump a --log a.csv " + end)
            .status == 0);
    REQUIRE(folder.run(flags + "--dump b --log b.csv " + end).status == 0);
    CHECK((folder.read("a") == folder.read("b")));
    CHECK(folder.read("a.csv") == folder.read("b.csv"));
}

TEST_CASE("bad input is refused with its cause, and replaces no log") {
    const auto [flags, cause] = GENERATE(table<std::string, std::string>({
        {"", "choose a machine"},
        {"-m esi", "no kernel"},
        {"-m subleq --programs 7", "must be even"},
        {"-m subleq --programs 0", "at least 2"},
        {"-m subleq --programs 100000000000", "over the limit of 16,777,216"},
        {"-m subleq --grid 3x3", "must be even"},
        {"-m subleq --grid 4294967296x4294967298", "limited to"},
        {"-m subleq --grid 12", "240x135"},
        {"-m subleq --grid 4x4 --order none", "only one"},
        {"-m subleq --programs 6 --order fixed", "power of two"},
        {"-m subleq --mutation 1.5", "from 0 to 1"},
        {"-m subleq --mutation -0.1", "from 0 to 1"},
        {"-m subleq --mutation 1/0", "zero"},
        {"-m subleq --mutation nan", "--mutation"},
        {"-m subleq --mutation 0,1", "--summary"},
        {"-m subleq --threads 0", "--threads"},
        {"-m subleq --log-every 0", "--log-every"},
        {"-m subleq --programs 2 --plant replicator --copies 2", "do not fit"},
        {"-m subleq --plant missing.bin", "missing.bin"},
        {"-m subleq --dump nowhere/dump", "nowhere/dump"},
        {"-m subleq --save nowhere/saved", "nowhere/saved"},
        {"-m subleq --frames log.csv/frames", "log.csv/frames"},
        {"--restore other", "not a Minuend soup checkpoint"},
        {"--restore log.csv", "--restore and --log are the same file"},
        {"-m subleq --plant log.csv", "--plant and --log are the same file"},
        {"-m subleq --dump ./log.csv", "--log and --dump are the same file"},
    }));
    const SoupFolder folder;
    folder.write("log.csv", "precious");
    folder.write("other", "no checkpoint");
    const Outcome outcome = folder.run(flags + " --log log.csv --headless");
    CAPTURE(flags);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(cause));
    CHECK(folder.read("log.csv") == "precious");
}

TEST_CASE("a full disk loses neither the soup nor the last good checkpoint") {
    const SoupFolder folder;
    const ProcessOptions small_disk{.folder = folder.folder(), .max_file_bytes = 20'000};
    const Outcome endless_log = run_process(
        SoupFolder::command("-m subleq --programs 2 --log log.csv --log-every 1 --dump dump"), small_disk);
    CHECK(endless_log.status == 2);
    CHECK_THAT(endless_log.err, Contains("log.csv"));
    CHECK(folder.read("dump").size() == 128);

    folder.write("saved", "good");
    CHECK(run_process(SoupFolder::command("-m subleq --programs 1024 --epochs 1 --save saved"), small_disk)
              .status == 2);
    CHECK(folder.read("saved") == "good");
}

TEST_CASE("the window shows the soup and its entropy, and responds to keys", "[slow]") {
    const SoupFolder folder;
    Xvfb screen;
    Process soup(SoupFolder::command(
                     "-m rsubleq4 --programs 512 --plant replicator --copies 64 --threads 1 --save saved"),
                 {.folder = folder.folder(), .environment = screen.environment()});
    screen.focus_window("Minuend");
    constexpr std::uint32_t curve = 0x60E0A0;
    CHECK(screen.comes_to_show(
        [&](const Picture& shown) { return std::ranges::count(shown.pixels, curve) > 0; }));
    screen.xdotool({"key", "space"});
    REQUIRE(screen.title_comes_to_hold("paused"));

    // Programs have some green in the overview, and bytes have none.
    const auto has_green = [](const Picture& shown) { return (pixel_at(shown, 512, 272) & 0xFF00) != 0; };
    CHECK(screen.comes_to_show(has_green));
    screen.xdotool({"key", "z"});
    CHECK(screen.comes_to_show(std::not_fn(has_green)));

    screen.xdotool({"key", "F5"});
    CHECK(eventually([&] { return folder.has("saved"); }));
    screen.xdotool({"key", "q"});
    CHECK(soup.wait().status == 0);
}

} // namespace
} // namespace minuend::test
