#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace minuend::bench {

/// What the caller gave on the command line.
struct Arguments {
    std::map<std::string, std::string> peers;
    std::vector<std::string> images;
    std::string programs; ///< the folder with the native/ and esi/ builds of tests/bench/programs
    std::string runtime;  ///< if set, that folder's other-runtime/ has the images linked with this one
    unsigned repeats = 3;

    /// The path given as `--peer NAME=PATH`, if any.
    std::optional<std::string> peer(const std::string& name) const;
    /// The `--image` paths that end in one of these, such as ".dec".
    std::vector<std::string> images_ending(const std::vector<std::string>& endings) const;
};

/// A topic's measurements. With no peer and no image it still prints our own rates.
struct Section {
    std::string name;
    std::string summary;            ///< for `--help`; says what each peer and image is
    std::vector<std::string> peers; ///< the names that it looks for
    /// Prints Markdown. Throws if the contestants' results differ.
    std::function<void(const Arguments&)> run;
};

/// One for each file in sections/.
std::vector<Section> all_sections();

} // namespace minuend::bench
