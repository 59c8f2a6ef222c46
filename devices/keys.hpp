#pragma once

#include "core/settings.hpp"

namespace minuend {

/// A key that takes a whole number from `min` to `max`.
inline Key count_key(std::string name, std::string help, std::uint64_t fallback, std::uint64_t min,
                     std::uint64_t max) {
    return {.name = std::move(name),
            .type = Key::Type::count,
            .help = std::move(help),
            .fallback = std::to_string(fallback),
            .min = min,
            .max = max};
}

/// Reads a real key. Throws SourceError unless it is from 0 to 1.
inline double read_probability(const Settings& settings, const std::string& key) {
    const double probability = settings.real(key);
    if (probability < 0 || probability > 1) {
        settings.fail(key, key + ": expected a number from 0 to 1");
    }
    return probability;
}

} // namespace minuend
