#include "tests/frontend/run/run_folder.hpp"

#include <catch2/catch.hpp>

// These cases are tagged [slow] because a sanitizer changes how much memory a process takes.

namespace minuend::test {
namespace {

std::uint64_t peak_mebibytes(const RunFolder& folder, const std::vector<std::string>& arguments) {
    const Outcome outcome = folder.run(arguments);
    CAPTURE(outcome.err);
    REQUIRE(outcome.status == 0);
    return outcome.peak_resident_bytes >> 20;
}

TEST_CASE("saving, recording and restoring need little more memory than the guest has touched", "[slow]") {
    const RunFolder folder;
    // Writes a word in each page, with three instructions.
    folder.write("fill.dec", "9 1024 3  10 1 6  11 11 0  1 -1024 0");
    folder.write("m.yaml", "{extends: subleq16, cpu: {word_bits: 32}, devices: {ram: {size: 100_000_000}}}");
    const std::string enough = std::to_string(3 * 256 * 128);
    const std::uint64_t plain =
        peak_mebibytes(folder, {"fill.dec", "-m", "m.yaml", "--max-instructions", enough});
    REQUIRE(plain > 128);
    const std::uint64_t allowed = plain + 24;
    CHECK(peak_mebibytes(folder, {"fill.dec", "-m", "m.yaml", "--max-instructions", enough, "--save", "s"}) <
          allowed);
    CHECK(peak_mebibytes(folder, {"--restore", "s", "--max-instructions", enough, "--record", "r"}) <
          allowed);
    CHECK(peak_mebibytes(folder, {"--replay", "r"}) < allowed);
}

TEST_CASE("a replay's memory does not grow with its recording", "[slow]") {
    const RunFolder folder;
    // Reads for ever.
    folder.write("drain.dec", "-1 6 3  7 7 0  0 0");
    const auto record_and_replay = [&](const std::string& instructions) {
        REQUIRE(folder
                    .run({"drain.dec", "-m", "subleq16", "--input", "/dev/zero", "--max-instructions",
                          instructions, "--record", "r"})
                    .status == 0);
        return peak_mebibytes(folder, {"--replay", "r"});
    };
    // Two million events would take 32 MiB.
    CHECK(record_and_replay("4_000_000") < record_and_replay("1000") + 16);
}

} // namespace
} // namespace minuend::test
