#pragma once

#include "core/document.hpp"

#include <map>
#include <random>

namespace minuend::sic1 {

/// Every value of a formula is a list; a number is a list of one.
using Numbers = std::vector<std::int64_t>;

inline constexpr std::size_t max_list_length = 10'000;

/// The state that the formulas of one random test set share.
struct FormulaScope {
    std::mt19937_64& random;
    std::map<std::string, Numbers, std::less<>> names;
    std::size_t values_left = 2'000'000; ///< limits the total size of their results
};

/// Evaluates a YAML scalar such as `sort(items), 0`. Throws a SourceError that points into it.
Numbers evaluate_formula(const Node& formula, FormulaScope& scope);

/// Returns `value`, or throws an Error if a product of two such values could overflow.
std::int64_t check_magnitude(std::int64_t value);
/// Calls one of the built-in functions. Its Error has no source location.
Numbers call_function(std::string_view name, const std::vector<Numbers>& arguments, std::mt19937_64& random);

} // namespace minuend::sic1
