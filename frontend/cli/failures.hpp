#pragma once

#include "core/error.hpp"

#include <functional>
#include <string>

namespace minuend {

inline void refuse_if(bool wrong, const std::string& message) {
    if (wrong) {
        throw Error(message);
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
