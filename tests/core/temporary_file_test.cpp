#include "core/files.hpp"
#include "core/io/temporary_file.hpp"
#include "tests/support/paths.hpp"

#include <catch2/catch.hpp>

using namespace minuend;

namespace {

std::vector<std::string> hidden_files(const test::Scratch& scratch) {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(scratch.folder())) {
        if (std::string name = entry.path().filename(); name.starts_with('.')) {
            names.push_back(std::move(name));
        }
    }
    return names;
}

} // namespace

TEST_CASE("a temporary file takes its target's place, whether or not it has a name") {
    const test::Scratch scratch;
    const auto naming = GENERATE(TemporaryFile::Naming::late, TemporaryFile::Naming::at_once);
    for (const std::string_view text : {"new", "newer"}) {
        TemporaryFile file(scratch.path("out"), naming);
        REQUIRE(write(file.descriptor(), text.data(), text.size()) == static_cast<ssize_t>(text.size()));
        REQUIRE(file.replace_target());
        CHECK(scratch.read("out") == text);
        CHECK(hidden_files(scratch).empty());
    }
    CHECK(TemporaryFile(scratch.path("none/out"), naming).descriptor() < 0);
}

TEST_CASE("the next writer removes a temporary file that was left behind, but not one in use") {
    const test::Scratch scratch;
    const std::string target = scratch.write("out", "old");
    std::vector<std::string> names;
    {
        const TemporaryFile in_use(target, TemporaryFile::Naming::at_once);
        names = hidden_files(scratch);
        REQUIRE(names.size() == 1);
        write_file(target, "new");
        CHECK(scratch.read("out") == "new");
        CHECK(hidden_files(scratch) == names);
    }
    CHECK(hidden_files(scratch).empty());

    scratch.write(names.front(), "half of a file");
    write_file(target, "newer");
    CHECK(hidden_files(scratch).empty());
}
