#pragma once

#include "frontend/suite/checks.hpp"

#include <string>
#include <vector>

namespace minuend::suite {

enum class Verdict {
    passed,
    updated, ///< it failed, and the suite is being rewritten to match
    failed,
    error, ///< it could not be run
    skipped,
};

/// One case on one engine.
struct Trial {
    std::string engine;
    Verdict verdict = Verdict::passed;
    double seconds = 0;
    std::string message; ///< why it was skipped, could not be run or did not end
    std::vector<Mismatch> mismatches;
    bool was_interrupted = false; ///< and so skipped
};

/// Stands for every engine that can run a case.
inline constexpr std::string_view all_engines = "all";

/// Runs a case on the named engine, on all, or on the default one if the name is empty. Each run,
/// and each pipe that is read for it, may take `timeout` seconds.
/// Whatever goes wrong is told in the trials, of which there is at least one.
std::vector<Trial> run_case(const Registry& registry, const Case& test, const std::string& engine,
                            double timeout);

/// What is to be said about a trial, as whole lines.
std::string explain(const Trial& trial);

} // namespace minuend::suite
