#pragma once

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/file_uses.hpp"
#include "frontend/suite/case_runner.hpp"

#include <algorithm>
#include <cctype>
#include <fmt/core.h>

namespace minuend::suite {

/// Writes the actual and difference pictures of failed screen checks, under unique names.
class ScreenDiffWriter {
public:
    /// Creates the folder, or throws Error. An empty name means the current folder, which is not checked.
    ScreenDiffWriter(std::string folder, std::vector<FileUse> files)
        : folder_(std::move(folder)), files_(std::move(files)) {
        if (!folder_.empty()) {
            prepare_folder(folder_);
            folder_ += '/';
        }
    }

    /// Also adds the pictures' paths to the mismatches' messages.
    void write(const CaseResult& result, RunResult& run) {
        for (Mismatch& mismatch : run.mismatches) {
            if (run.verdict != Verdict::failed || !mismatch.difference) {
                continue;
            }
            const std::string stem = path_beside(folder_, unused_name(result, run));
            try {
                std::vector<FileUse> uses = files_;
                uses.insert(uses.end(), {{"the picture", stem + ".got.png", true},
                                         {"the picture", stem + ".diff.png", true}});
                require_distinct_files(std::move(uses));
                write_file(stem + ".got.png", mismatch.correction.value_or(Correction{}).value);
                write_file(stem + ".diff.png", encode_png(*mismatch.difference));
                mismatch.message += fmt::format("\n  see {0}.got.png and {0}.diff.png", stem);
            } catch (const Error& error) {
                // Report it with the failure, and let the other cases run.
                mismatch.message += fmt::format("\n  {}", error.what());
            }
            mismatch.difference.reset();
        }
    }

private:
    std::string unused_name(const CaseResult& result, const RunResult& run) {
        constexpr std::size_t longest_part = 60;
        std::string name =
            fmt::format("{}-{}-{}", stem_of(result.suite->source->name()).substr(0, longest_part),
                        result.test->name.substr(0, longest_part), run.engine);
        std::ranges::replace_if(
            name, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '-');
        if (!used_.insert(name).second) {
            name += fmt::format("_{}", used_.size());
            used_.insert(name);
        }
        return name;
    }

    std::string folder_;
    std::vector<FileUse> files_; ///< must not be overwritten
    std::set<std::string> used_;
};

} // namespace minuend::suite
