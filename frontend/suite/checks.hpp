#pragma once

#include "core/picture.hpp"
#include "frontend/suite/suite.hpp"

#include <optional>
#include <string>
#include <vector>

namespace minuend::suite {

/// The new value with which an expectation would pass.
struct Correction {
    enum class Form {
        yaml, ///< a value, written on one line
        text, ///< a string, which the rewriter quotes
        file, ///< the contents of the file that the expectation names
    };

    Form form = Form::yaml;
    std::string value;
    bool operator==(const Correction&) const = default;
};

struct Mismatch {
    const Expectation* expectation = nullptr; ///< null for a fault that the case did not expect
    std::string message;
    std::optional<Correction> correction;
    std::optional<Picture> difference; ///< for a wrong screen, whose PNG is the correction
};

struct FinalState {
    const Machine& machine;
    Stop stop;
    std::string_view output;
};

std::vector<Mismatch> check_expectations(const Case& test, const FinalState& state);
/// The file that an `output_file` or a `screen` names.
std::string file_of(const Expectation& expectation);

} // namespace minuend::suite
