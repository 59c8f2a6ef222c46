#pragma once

#include "core/io/process.hpp"

#include <string_view>

namespace minuend::esi::compiler {

using Args = std::vector<std::string>;

inline Args operator+(Args left, const Args& right) {
    left.insert(left.end(), right.begin(), right.end());
    return left;
}

/// Debian's gcc for RISC-V, with picolibc.
class Toolchain {
public:
    /// Throws an Error that names the packages, if either is missing.
    Toolchain();

    /// Changes whenever the compiler or the C library does.
    const std::string& identity() const { return identity_; }

    /// Runs gcc for RV32IM with the C library. It returns gcc's stderr, and stdout is inherited.
    ToolResult attempt(const Args& arguments, const std::string& folder = ".") const;
    /// The same, but it prints warnings, and throws gcc's own messages as a SourceError if it fails.
    void run(const Args& arguments, const std::string& folder = ".") const {
        finish(attempt(arguments, folder));
    }
    /// Joins objects into one.
    void combine(const Args& objects, const std::string& output, const std::string& folder) const;

    static void finish(const ToolResult& result);

private:
    std::string identity_;
};

/// `text` as a string in the GNU assembler's syntax.
std::string gas_string(std::string_view text);

} // namespace minuend::esi::compiler
