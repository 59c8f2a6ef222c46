#pragma once

#include "frontend/suite/results.hpp"

#include <set>

namespace minuend::suite {

/// Saves what wrong screens looked like, under names that differ for each trial.
class ScreenKeeper {
public:
    /// Makes the folder, or throws Error. If it is empty, the current one is used, and is not tried yet.
    ScreenKeeper(std::string folder, std::vector<FileUse> files);

    /// Adds to each such mismatch where its pictures are.
    void keep(const CaseResult& result, Trial& trial);

private:
    std::string unused_name(const CaseResult& result, const Trial& trial);

    std::string folder_;
    std::vector<FileUse> files_; ///< that no picture may replace
    std::set<std::string> used_;
};

} // namespace minuend::suite
