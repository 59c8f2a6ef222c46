#pragma once

#include "core/source.hpp"

#include <functional>

namespace minuend {

/// A line of a file that lies beside an image: one word, then everything after it.
struct WordLine {
    std::string_view word;
    std::string_view rest;
    Location where;
};

struct WordLineFormat {
    std::string_view name;      ///< "symbol file"
    std::string_view signature; ///< the first word of the file, which its version follows
    std::string_view version;
};

/// Checks the header, and passes on every later line but blank ones and comments. An Error from `take`
/// becomes a SourceError at its line.
void read_word_lines(const Source& source, const WordLineFormat& format,
                     const std::function<void(const WordLine&)>& take);

} // namespace minuend
