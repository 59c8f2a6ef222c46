#pragma once

#include "core/error.hpp"

#include <fmt/core.h>

namespace minuend::soc {

/// The computer has diverged from the model.
class Mismatch : public Error {
public:
    using Error::Error;
};

/// Throws a Mismatch that blames a part of the computer.
template <typename... Values>
[[noreturn]] void blame(std::string_view part, fmt::format_string<Values...> how, Values&&... values) {
    throw Mismatch(fmt::format("in the {}: {}", part, fmt::format(how, std::forward<Values>(values)...)));
}

inline void expect_equal(std::string_view part, std::string_view what, std::uint64_t got,
                         std::uint64_t model) {
    if (got != model) {
        blame(part, "{} is {:#x}, and the model's is {:#x}", what, got, model);
    }
}

} // namespace minuend::soc
