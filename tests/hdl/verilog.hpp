#pragma once

#include "core/source.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>

namespace minuend::test {

using Edits = std::vector<std::pair<std::string, std::string>>;

/// A file of the source tree, with each piece of text replaced by another. Each must occur exactly once.
inline std::string edited_source(const std::string& path, const Edits& edits) {
    std::string text(SourceText::read(source_path(path))->text());
    for (const auto& [from, to] : edits) {
        CAPTURE(from);
        const std::size_t at = text.find(from);
        REQUIRE(at != std::string::npos);
        REQUIRE(text.find(from, at + 1) == std::string::npos);
        text.replace(at, from.size(), to);
    }
    return text;
}

/// The same for a file of hdl/.
inline std::string edited_verilog(const std::string& name, const Edits& edits) {
    return edited_source("hdl/" + name, edits);
}

/// All tests share one cache, so that Verilator's runtime is compiled once.
inline Outcome run_with_cache(const Scratch& scratch, const std::vector<std::string>& arguments,
                              std::uint64_t max_file_bytes = 0) {
    const ProcessOptions options{.folder = scratch.folder(),
                                 .environment = {"XDG_CACHE_HOME=" + build_path("tests/hdl/cache")},
                                 .max_file_bytes = max_file_bytes};
    Process process(minuend_command(arguments), options);
    process.end_input();
    return process.wait(std::chrono::minutes(4));
}

} // namespace minuend::test
