#pragma once

#include "core/error.hpp"

#include <functional>
#include <string>

namespace minuend {

/// Names the flag in whatever Error `parse` throws.
template <typename Parse>
auto for_flag(const std::string& flag, const Parse& parse) {
    try {
        return parse();
    } catch (const Error& error) {
        throw Error(flag + ": " + error.what());
    }
}

/// Goes on past each Error, as one file that cannot be written must not cost the user the others.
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
    void check() const {
        if (any()) {
            throw Error(causes_);
        }
    }

private:
    std::string causes_;
};

} // namespace minuend
