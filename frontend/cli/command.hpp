#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace minuend {

struct Registry;

namespace exit_status {
inline constexpr int success = 0;
inline constexpr int check_failed = 1;
inline constexpr int bad_input = 2;
inline constexpr int guest_fault = 3;
} // namespace exit_status

/// One flag or positional argument. Its target's type says how it is parsed: a bool is a switch, a
/// vector may be repeated, and an optional tells "not given" from a value.
struct Option {
    using Target = std::variant<bool*, std::string*, std::vector<std::string>*, std::uint64_t*,
                                std::optional<std::uint64_t>*, double*, std::optional<double>*>;

    std::string names;      ///< "-m,--machine", or "PROGRAM" for a positional
    std::string value_name; ///< "FILE"; empty for a switch or a positional
    std::string help;
    Target target;
    std::vector<std::string> choices;
    bool required = false;
};

/// A subcommand as data, from which the parser, the man page and shell completion are all made.
struct Command {
    std::string name;
    std::string summary;
    std::vector<std::string> examples; ///< whole command lines
    std::vector<Option> options;       ///< `run` owns the variables that these point to
    /// Returns the exit status. An Error that it throws is printed, and gives status 2.
    std::function<int(const Registry&)> run;
    /// If set, it is given the words after the command's name, and `options` serve only as documentation.
    std::function<void(const std::vector<std::string>&)> parse;
};

} // namespace minuend
