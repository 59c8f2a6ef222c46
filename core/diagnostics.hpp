#pragma once

#include "core/error.hpp"
#include "core/source.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace minuend {

/// `file:line:column: SEVERITY: MESSAGE`, then the source line and a caret.
std::string format_diagnostic(const Location& where, std::string_view severity, std::string_view message);

/// Throws a SourceError with one error.
[[noreturn]] void fail_at(const Location& where, std::string_view message);

/// Gathers a file's errors so that all are reported at once.
class Diagnostics {
public:
    static constexpr std::size_t max_errors = 100;

    /// Throws once `max_errors` is reached.
    void error(const Location& where, std::string_view message);
    /// Adds detail to the last error.
    void note(const Location& where, std::string_view message);
    bool has_errors() const { return errors_ != 0; }
    void throw_if_errors() const;

private:
    std::string text_;
    std::size_t errors_ = 0;
};

/// "; did you mean 'NAME'?" for the candidate nearest to a misspelt name, or "" if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

/// Names the character that `text` starts with, for "unexpected ..." messages. For a look-alike, such as a
/// curly quote or a no-break space, it also says what to type instead.
std::string describe_character(std::string_view text);

} // namespace minuend
