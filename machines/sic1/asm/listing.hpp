#pragma once

#include "core/program.hpp"

#include <string>
#include <vector>

namespace minuend::sic1 {

/// Each source line beside its address and bytes, and then the labels.
std::string make_listing(const std::vector<Source>& sources, const Program& program);

} // namespace minuend::sic1
