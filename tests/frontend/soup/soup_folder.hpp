#pragma once

#include "core/files.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <algorithm>
#include <sstream>

namespace minuend::test {

/// A scratch folder to run `minuend soup` in. Flags are given as one text, with blanks between them.
struct SoupFolder : Scratch {
    static std::vector<std::string> command(const std::string& flags) {
        std::vector<std::string> words = minuend_command({"soup"});
        std::istringstream stream(flags);
        for (std::string word; stream >> word;) {
            words.push_back(word);
        }
        return words;
    }

    Outcome run(const std::string& flags) const { return run_process(command(flags), {.folder = folder()}); }
    bool has(std::string_view name) const { return file_exists(path(name)); }
    /// 0 for a file that is not there yet.
    std::size_t lines_in(std::string_view name) const {
        return has(name) ? std::ranges::count(read(name), '\n') : 0;
    }
};

} // namespace minuend::test
