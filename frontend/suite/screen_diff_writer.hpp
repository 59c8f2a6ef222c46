#pragma once

#include "core/io/file_uses.hpp"
#include "frontend/suite/case_runner.hpp"

namespace minuend::suite {

/// Writes the actual and difference pictures of failed screen checks, under unique names.
class ScreenDiffWriter {
public:
    /// Creates the folder, or throws Error. An empty name means the current folder, which is not checked.
    ScreenDiffWriter(std::string folder, std::vector<FileUse> files);

    /// Also adds the pictures' paths to the mismatches' messages.
    void write(const CaseResult& result, RunResult& run);

private:
    std::string unused_name(const CaseResult& result, const RunResult& run);

    std::string folder_;
    std::vector<FileUse> files_; ///< must not be overwritten
    std::set<std::string> used_;
};

} // namespace minuend::suite
