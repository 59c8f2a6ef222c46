#pragma once

#include "machines/sic1/puzzle/formula.hpp"

#include <string_view>

namespace minuend::sic1 {

// Both throw an Error that names the cause but not the place.

/// One of `+ - * / % < <= > >= == !=`, item by item. A single number goes with every item of a list.
Numbers apply_operator(std::string_view symbol, const Numbers& left, const Numbers& right);
Numbers call_function(std::string_view name, const std::vector<Numbers>& arguments, std::mt19937_64& random);

} // namespace minuend::sic1
