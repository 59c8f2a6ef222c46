#include "tests/frontend/soup/soup_folder.hpp"

#include <catch2/catch.hpp>
#include <csignal>
#include <filesystem>

namespace minuend::test {
namespace {

using Catch::Contains;

std::string sweep_flags(const std::string& more) {
    return "-m rsubleq4 --grid 16x6 --plant replicator --copies 2 --epochs 41 --log-every 4 " + more;
}

TEST_CASE("a sweep has a row for each seed and rate, as single runs would give") {
    const SoupFolder folder;
    REQUIRE(folder.run(sweep_flags("--seeds 1-3,9 --mutation 1/4096,0.5 --summary all.csv")).status == 0);
    CHECK(folder.lines_in("all.csv") == 9);
    CHECK_THAT(folder.read("all.csv"), Contains(",41,epochs,2.294894,1799,,0xcdc36fb9,rsubleq4,96,v1-") &&
                                           Contains("\n9,0.5,,41,epochs,"));
    REQUIRE(folder.run(sweep_flags("--seed 3 --log single.csv")).status == 0);
    CHECK(folder.read("all.csv.runs/seed-3-mutation-0.000244140625.csv") == folder.read("single.csv"));

    REQUIRE(folder.run(sweep_flags("--seed 3 --stop-at-takeover --summary stopped.csv")).status == 0);
    CHECK_THAT(folder.read("all.csv"), Contains("\n3,0.000244140625,17,41,"));
    CHECK_THAT(folder.read("stopped.csv"), Contains("\n3,0.000244140625,17,17,takeover,"));
}

TEST_CASE("a summary of format 1 is added to, and only what is missing is run") {
    const SoupFolder folder;
    const Bytes sample = read_file(source_path("tests/samples/soup-summary-1.csv"), unlimited);
    write_file(folder.path("grown.csv"), sample);
    const Outcome outcome = folder.run(sweep_flags("--seeds 2-4 --summary grown.csv"));
    CHECK_THAT(outcome.err, Contains("3 of 3 runs (1 new)"));
    CHECK_FALSE(folder.has("grown.csv.runs/seed-3-mutation-0.000244140625.csv"));
    REQUIRE(folder.run(sweep_flags("--seeds 1-4 --summary fresh.csv")).status == 0);
    CHECK(folder.read("grown.csv") == folder.read("fresh.csv"));
}

TEST_CASE("a sweep leaves alone a file that is not its own") {
    const SoupFolder folder;
    folder.write("other.csv", "a,b\n");
    CHECK_THAT(folder.run(sweep_flags("--summary other.csv")).err, Contains("not a sweep's summary"));
    CHECK(folder.read("other.csv") == "a,b\n");

    REQUIRE(folder.run(sweep_flags("--summary own.csv")).status == 0);
    const std::string before = folder.read("own.csv");
    const std::string change = GENERATE("--epochs 42", "--copies 3", "-m subleq", "--zero-start");
    const Outcome outcome = folder.run(sweep_flags("--seeds 0-1 --summary own.csv " + change));
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("other settings"));
    CHECK(folder.read("own.csv") == before);
}

TEST_CASE("a sweep's own flags are checked") {
    const SoupFolder folder;
    CHECK_THAT(folder.run(sweep_flags("--summary s.csv --seeds 5-1")).err, Contains("backwards"));
    CHECK_THAT(folder.run(sweep_flags("--summary s.csv --seeds 1..5")).err, Contains("1-100"));
    CHECK_THAT(folder.run(sweep_flags("--summary s.csv --seeds 0-18446744073709551615")).err,
               Contains("limited"));
    CHECK_THAT(folder.run(sweep_flags("--summary s.csv --log l.csv")).err, Contains("single run"));
    CHECK_THAT(folder.run("-m subleq --summary s.csv").err, Contains("needs --epochs"));
    CHECK_FALSE(folder.has("s.csv"));
}

TEST_CASE("an interrupted or killed sweep is finished by the same command") {
    const SoupFolder folder;
    const std::string flags = "-m rsubleq4 --programs 512 --threads 1 --epochs 4000 --seeds 1-4 --log-every "
                              "100 --save-every 1500 --summary ";
    Process sweep(SoupFolder::command(flags + "broken.csv"), {.folder = folder.folder()});
    REQUIRE(eventually([&] { return folder.lines_in("broken.csv") >= 2; }));
    sweep.signal(GENERATE(SIGINT, SIGKILL));
    sweep.wait();
    const std::size_t missing = 5 - folder.lines_in("broken.csv");

    CHECK_THAT(folder.run(flags + "broken.csv").err, Contains("(" + std::to_string(missing) + " new)"));
    REQUIRE(folder.run(flags + "whole.csv").status == 0);
    CHECK(folder.read("broken.csv") == folder.read("whole.csv"));
    for (const std::string seed : {"2", "3", "4"}) {
        const std::string log = ".csv.runs/seed-" + seed + "-mutation-0.000244140625.csv";
        CHECK(folder.read("broken" + log) == folder.read("whole" + log));
    }
}

TEST_CASE("a second sweep with the same summary is refused while the first runs") {
    const SoupFolder folder;
    const std::string flags = "-m rsubleq4 --programs 64 --threads 1 --epochs 1_000_000_000 --summary ";
    Process first(SoupFolder::command(flags + "s.csv --seeds 1"), {.folder = folder.folder()});
    REQUIRE(eventually([&] { return folder.has("s.csv.runs/seed-1-mutation-0.000244140625.csv"); }));
    std::filesystem::create_symlink("s.csv", folder.path("link.csv"));
    for (const std::string name : {"s.csv", "link.csv"}) {
        const Outcome second = folder.run(flags + name + " --seeds 2");
        CHECK(second.status == 2);
        CHECK_THAT(second.err, Contains("another sweep is writing"));
    }
    CHECK(first.is_running());
}

#ifdef MINUEND_MPIEXEC
TEST_CASE("SIGUSR1 to the launcher has every rank save its run and stop", "[slow]") {
    const SoupFolder folder;
    std::vector<std::string> words = SoupFolder::command(
        "-m rsubleq4 --programs 64 --threads 1 --epochs 1_000_000_000 --seeds 1-3 --summary s.csv");
    words.insert(words.begin(), {MINUEND_MPIEXEC, "-n", "2"});
    Process launcher(words, {.folder = folder.folder(),
                             .environment = {"OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
                                             "OMPI_MCA_rmaps_base_oversubscribe=1"}});
    const auto count_files = [&](const std::string& extension) {
        std::error_code not_yet;
        const std::filesystem::directory_iterator files(folder.path("s.csv.runs"), not_yet);
        return std::count_if(begin(files), end(files),
                             [&](const auto& file) { return file.path().extension() == extension; });
    };
    REQUIRE(eventually([&] { return count_files(".csv") == 2; }));
    launcher.signal(SIGUSR1);
    CHECK_THAT(launcher.wait().err, Contains("the same command does the rest"));
    CHECK(count_files(".checkpoint") == 2);
}

TEST_CASE("two ranks share a sweep and give the same summary", "[slow]") {
    const SoupFolder folder;
    const auto on_two_ranks = [&](const std::string& flags) {
        std::vector<std::string> words = SoupFolder::command(flags);
        words.insert(words.begin(), {MINUEND_MPIEXEC, "-n", "2"});
        return run_process(words,
                           {.folder = folder.folder(),
                            .environment = {"OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
                                            "OMPI_MCA_rmaps_base_oversubscribe=1"}});
    };
    REQUIRE(folder.run(sweep_flags("--seeds 1-20 --mutation 0,0.01 --summary alone.csv")).status == 0);
    REQUIRE(folder.run(sweep_flags("--seeds 4-5 --mutation 0 --summary shared.csv")).status == 0);
    const Outcome outcome = on_two_ranks(sweep_flags("--seeds 1-20 --mutation 0,0.01 --summary shared.csv"));
    CAPTURE(outcome.err);
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err, Contains("40 of 40 runs (38 new, on 2 ranks)"));
    CHECK(folder.read("shared.csv") == folder.read("alone.csv"));
    CHECK_THAT(on_two_ranks(sweep_flags("--headless")).err, Contains("every rank would run the same soup"));
}
#endif

} // namespace
} // namespace minuend::test
