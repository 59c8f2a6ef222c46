#pragma once

#include "frontend/suite/trial.hpp"
#include "frontend/suite/update_guard.hpp"

#include <string>
#include <vector>

namespace minuend::suite {

struct CaseResult {
    const Suite* suite = nullptr;
    const Case* test = nullptr;
    std::vector<Trial> trials;
    std::set<std::string> files_read;
};

/// Marks a failed case as updated, if all its engines agree on what would put it right and the guard
/// allows that.
void accept_changes(CaseResult& result, UpdateGuard& guard);
/// Rewrites a suite, and the files that it names, to match its updated cases. `original` is the file
/// as it was read.
void update_suite(const Suite& suite, const Bytes& original, const std::vector<CaseResult>& results);

/// The results of one suite must lie together.
std::string junit_xml(const std::vector<CaseResult>& results);

} // namespace minuend::suite
