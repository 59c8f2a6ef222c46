#pragma once

#include <cstdint>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace minuend {
struct Node;
} // namespace minuend

namespace minuend::sic1 {

/// Every value of a formula is a list; a number is a list of one.
using Numbers = std::vector<std::int64_t>;

inline constexpr std::size_t max_list_length = 10'000;

/// What the formulas of one random test set share.
struct FormulaScope {
    std::mt19937_64& random;
    std::map<std::string, Numbers, std::less<>> names;
    std::size_t values_left = 2'000'000; ///< bounds the work
};

/// Evaluates a YAML scalar such as `sort(items), 0`. Throws a SourceError that points into it.
Numbers evaluate_formula(const Node& formula, FormulaScope& scope);

} // namespace minuend::sic1
