#pragma once

#include <stdexcept>

namespace minuend {

/// Bad usage or input (exit status 2). The message is one line that names the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// One or more finished diagnostics (`file:line:column: error: ...`), to be printed as they are.
class SourceError : public Error {
public:
    using Error::Error;
};

} // namespace minuend
