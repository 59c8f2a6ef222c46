#pragma once

#include "core/source.hpp"

// Lines that assemble, but probably not to what their author meant.
namespace minuend::esi {

/// Throws a SourceError if a file is named `.S` and has lines for the C preprocessor.
void refuse_preprocessor_lines(const Source& source);

/// Finished warnings: for lines of the C preprocessor, and for each `;` that separates statements but looks
/// like the start of a comment.
std::string warn_of_doubtful_lines(const Source& source);

} // namespace minuend::esi
