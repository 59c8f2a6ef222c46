#pragma once

#include "core/io/file_uses.hpp"
#include "frontend/suite/case_runner.hpp"

namespace minuend::suite {

/// The suites, and the files that their cases name as inputs.
std::vector<FileUse> named_inputs(const std::vector<Suite>& suites);

/// Decides which cases --update may correct. A suite may be untrusted, and chooses both the names and the
/// contents of its expected files, so their paths are restricted.
class UpdatePolicy {
public:
    /// `folders` may be written in, besides a suite's own and the working folder.
    UpdatePolicy(const Registry& registry, const std::vector<Suite>& suites, std::vector<std::string> folders,
                 std::string junit);

    /// Marks a failed case as updated, if its engines agree on the corrections and the files may be written.
    void accept_changes(CaseResult& result);

private:
    /// Why the suite may not have that file written; empty if it may.
    std::string objection(const Suite& suite, const std::string& path);
    /// The canonical paths of all cases' inputs, selected or not. The first call loads every program.
    const std::set<std::string>& inputs();

    const Registry& registry_;
    const std::vector<Suite>& suites_;
    std::vector<std::string> folders_;
    std::string junit_;
    std::optional<std::set<std::string>> inputs_;
};

/// Rewrites a suite, and the files that it names, to match its updated cases. `original` is the suite's
/// file as it was read.
void update_suite(const Suite& suite, const Bytes& original, const std::vector<CaseResult>& results);

} // namespace minuend::suite
