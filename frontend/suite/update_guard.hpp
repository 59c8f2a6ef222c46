#pragma once

#include "core/io/file_uses.hpp"
#include "frontend/suite/suite.hpp"

#include <optional>
#include <set>

namespace minuend::suite {

/// The suites, and the files that their cases name as inputs.
std::vector<FileUse> named_inputs(const std::vector<Suite>& suites);

/// Decides which expected files --update may write. A suite chooses both their names and their contents,
/// and may come from anyone.
class UpdateGuard {
public:
    /// `folders` may be written in, besides a suite's own and the working folder.
    UpdateGuard(const Registry& registry, const std::vector<Suite>& suites, std::vector<std::string> folders,
                std::string junit);

    /// Why the suite may not have that file written; empty if it may.
    std::string objection(const Suite& suite, const std::string& path);

private:
    /// Of every case, whether or not it is run, as true paths. Finding them means loading every program.
    const std::set<std::string>& inputs();

    const Registry& registry_;
    const std::vector<Suite>& suites_;
    std::vector<std::string> folders_;
    std::string junit_;
    std::optional<std::set<std::string>> inputs_;
};

} // namespace minuend::suite
