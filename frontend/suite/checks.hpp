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

/// In double quotes, with escapes; valid YAML for the same text if the bytes are UTF-8.
std::string quote_text(std::string_view bytes);
/// Where two texts first differ, and that line of each.
std::string describe_text_difference(std::string_view wanted, std::string_view got);

/// Returns `got`, dimmed and with the differing pixels in magenta, and a summary.
std::pair<Picture, std::string> compare_pictures(const Picture& wanted, const Picture& got);

} // namespace minuend::suite
