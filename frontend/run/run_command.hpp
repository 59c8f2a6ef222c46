#pragma once

#include "frontend/run/extension.hpp"

namespace minuend {

Command make_run_command(RunExtensions extensions);

} // namespace minuend
