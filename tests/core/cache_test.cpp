#include "core/files.hpp"
#include "core/io/cache.hpp"
#include "tests/support/paths.hpp"

#include <catch2/catch.hpp>
#include <cstdlib>
#include <filesystem>
#include <optional>

using namespace minuend;

namespace {

/// Moves the user's cache into a scratch folder.
class ScratchCache {
public:
    ScratchCache() {
        if (const char* old = std::getenv("XDG_CACHE_HOME")) {
            old_ = old;
        }
        setenv("XDG_CACHE_HOME", scratch_.folder().c_str(), 1);
    }
    ~ScratchCache() {
        if (old_) {
            setenv("XDG_CACHE_HOME", old_->c_str(), 1);
        } else {
            unsetenv("XDG_CACHE_HOME");
        }
    }

private:
    test::Scratch scratch_;
    std::optional<std::string> old_;
};

} // namespace

TEST_CASE("a cached file is made once, and again if it is damaged") {
    const ScratchCache cache;
    const std::string inside = GENERATE("", "/sys/a.h");
    int makings = 0;
    const auto fetch = [&] {
        const auto make = [&](const std::string& path) {
            ++makings;
            prepare_folder(std::filesystem::path(path + inside).parent_path());
            write_file(path + inside, "whole");
        };
        return cached_file("things", "recipe", ".so", make) + inside;
    };
    const std::string path = fetch();
    CHECK(fetch() == path);
    CHECK(makings == 1);

    for (const char* damaged : {"", "who", "whale"}) {
        write_file(path, damaged);
        CHECK(as_text(read_file(fetch(), 100)) == "whole");
    }
    std::filesystem::remove(path);
    CHECK(as_text(read_file(fetch(), 100)) == "whole");
    CHECK(makings == 5);
}
