#pragma once

#include "frontend/suite/checks.hpp"

#include <set>

namespace minuend::suite {

class SuiteCore;

enum class Verdict {
    passed,
    updated, ///< it failed, and the suite is being rewritten to match
    failed,
    error, ///< it could not be run
    skipped,
};

/// The result of one case on one engine.
struct RunResult {
    std::string engine;
    Verdict verdict = Verdict::passed;
    double seconds = 0;
    std::string message; ///< why it was skipped, could not be run or did not end
    std::vector<Mismatch> mismatches;
    bool was_interrupted = false; ///< if so, the verdict is `skipped`
};

struct CaseResult {
    const Suite* suite = nullptr;
    const Case* test = nullptr;
    std::vector<RunResult> runs;
    std::set<std::string> files_read;
};

/// The engine name that selects every engine that can run a case.
inline constexpr std::string_view all_engines = "all";

/// Runs a case on the named engine, on all, or on the default one if the name is empty. Each run, and each
/// read of a pipe, may take `timeout` seconds. Returns at least one result, and reports errors there.
/// With a `core`, the case runs once, in lockstep with it.
std::vector<RunResult> run_case(const Registry& registry, const Case& test, const std::string& engine,
                                double timeout, SuiteCore* core);

/// A run's message and mismatches, as whole lines.
std::string explain(const RunResult& run);
/// The results of each suite must be adjacent.
std::string junit_xml(const std::vector<CaseResult>& results);

} // namespace minuend::suite
