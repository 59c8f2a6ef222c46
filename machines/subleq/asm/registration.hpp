#pragma once

// Temporary: machines/builtin.cpp still includes this path.
#include "machines/esi/registration.hpp"
