#include "core/error.hpp"
#include "core/files.hpp"
#include "tests/support/paths.hpp"

#include <catch2/catch.hpp>
#include <csignal>
#include <filesystem>
#include <sys/resource.h>

using namespace minuend;
using Catch::Contains;

namespace {

/// Makes writes fail part of the way through, as they do on a full disk.
class FileSizeCap {
public:
    explicit FileSizeCap(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
        getrlimit(RLIMIT_FSIZE, &old_);
        const rlimit cap{bytes, old_.rlim_max};
        setrlimit(RLIMIT_FSIZE, &cap);
    }
    ~FileSizeCap() {
        setrlimit(RLIMIT_FSIZE, &old_);
        std::signal(SIGXFSZ, handler_);
    }

private:
    void (*handler_)(int);
    rlimit old_{};
};

auto files_in(const test::Scratch& scratch) {
    return std::distance(std::filesystem::directory_iterator(scratch.folder()), {});
}

} // namespace

TEST_CASE("reading names the file and the cause") {
    const test::Scratch scratch;
    const std::string path = scratch.write("é f", "abc");
    CHECK(read_file(path, 3) == Bytes{'a', 'b', 'c'});
    CHECK_THROWS_WITH(read_file(path, 2), Contains("é f") && Contains("limit of 2 B"));
    CHECK_THROWS_WITH(read_file("/dev/zero", 1 << 20), Contains("limit of 1 MiB"));
    CHECK_THROWS_WITH(read_file(scratch.path("none"), 9), Contains("No such file"));
    CHECK_THROWS_WITH(read_file(scratch.folder(), 9), Contains("directory"));
    CHECK(file_exists("builtin:configs/esi.yaml"));
    CHECK_FALSE(file_exists("builtin:configs/none.yaml"));
}

TEST_CASE("paths resolve beside a file") {
    CHECK(extension_of("a.b/Prog.SIC") == ".sic");
    CHECK(extension_of("a.b/prog").empty());
    CHECK(stem_of("a.b/Prog.1.SIC") == "Prog.1");
    CHECK(path_beside("a/b/c.s", "../d.s") == "a/d.s");
    CHECK(path_beside("c.s", "./d.s") == "d.s");
    CHECK(path_beside("a/c.s", "/d.s") == "/d.s");
    CHECK(path_beside("builtin:configs/a.yaml", "../firmware/b.s") == "builtin:firmware/b.s");
    CHECK(path_beside("a/c.s", "builtin:firmware/b.s") == "builtin:firmware/b.s");
}

TEST_CASE("an output file is replaced whole or not at all") {
    const test::Scratch scratch;
    const std::string path = scratch.write("out", "good");
    const std::string large(200'000, 'x');
    SECTION("abandoned") {
        REQUIRE_NOTHROW(OutputFile(path).write(large));
    }
    SECTION("out of room") {
        OutputFile file(path);
        {
            const FileSizeCap cap(100'000);
            REQUIRE_THROWS_WITH(file.write(large), Contains("cannot write") && Contains(path));
        }
        CHECK_THROWS_AS(file.commit(), Error);
    }
    CHECK(scratch.read("out") == "good");
    CHECK(files_in(scratch) == 1);
}

TEST_CASE("replacing a file keeps its permissions and the links to it") {
    namespace fs = std::filesystem;
    const test::Scratch scratch;
    const std::string path = scratch.write("real", "old");
    fs::permissions(path, fs::perms::owner_all);
    fs::create_symlink("real", scratch.path("link"));
    write_file(scratch.path("link"), "new");
    CHECK(scratch.read("real") == "new");
    CHECK(fs::is_symlink(scratch.path("link")));
    CHECK(fs::status(path).permissions() == fs::perms::owner_all);
}

TEST_CASE("an unwritable path is refused on opening, and a full device on writing") {
    const test::Scratch scratch;
    CHECK_THROWS_WITH(OutputFile(scratch.path("none/out")), Contains("No such file"));
    CHECK_THROWS_WITH(OutputFile(scratch.folder()), Contains("directory"));
    CHECK_THROWS_AS(OutputFile(""), Error);
    CHECK_THROWS_WITH(write_file("/dev/full", "x"), Contains("No space left"));
}

TEST_CASE("a growing file can be read before it is finished") {
    const test::Scratch scratch;
    OutputFile log(scratch.write("log", "old"), OutputFile::Mode::growing);
    log.write("one");
    CHECK(scratch.read("log") == "old");
    log.flush();
    CHECK(scratch.read("log") == "one");
    log.write(" two");
    log.commit();
    CHECK(scratch.read("log") == "one two");
    CHECK(files_in(scratch) == 1);
}
