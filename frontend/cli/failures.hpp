#pragma once

#include "core/error.hpp"

#include <fmt/core.h>
#include <functional>
#include <string>

namespace minuend {

inline void refuse_if(bool wrong, const std::string& message) {
    if (wrong) {
        throw Error(message);
    }
}

/// Formats the message only if it is needed.
template <typename First, typename... Rest>
void refuse_if(bool wrong, fmt::format_string<const First&, const Rest&...> message, const First& first,
               const Rest&... rest) {
    if (wrong) {
        throw Error(fmt::format(message, first, rest...));
    }
}

/// Prefixes the flag's name to any Error that `parse` throws.
template <typename Parse>
auto for_flag(const std::string& flag, const Parse& parse) {
    try {
        return parse();
    } catch (const Error& error) {
        throw Error(flag + ": " + error.what());
    }
}

/// Collects Errors from independent steps, so that one unwritable file does not prevent writing the others.
class Failures {
public:
    void attempt(const std::function<void()>& action) {
        try {
            action();
        } catch (const Error& error) {
            if (causes_.find(error.what()) == std::string::npos) {
                causes_ += (causes_.empty() ? "" : "; ") + std::string(error.what());
            }
        }
    }

    bool any() const { return !causes_.empty(); }
    /// Throws one Error that names every cause, if there was any.
    void check() const { refuse_if(any(), causes_); }

private:
    std::string causes_;
};

} // namespace minuend
