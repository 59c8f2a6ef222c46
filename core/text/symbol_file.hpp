#pragma once

// Temporary: other folders still include this path.
#include "core/text/debug_files.hpp"
