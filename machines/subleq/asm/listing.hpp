#pragma once

#include "machines/subleq/asm/module.hpp"

namespace minuend::esi {

/// The source of a linked module, each line beside its address and the words that it gave.
std::string make_listing(const Module& module);

} // namespace minuend::esi
