#pragma once

#include "core/registry.hpp"

namespace minuend::esi {

/// Where a Linux image's built-in command line puts its shell; `unknown` if the image is not Linux.
GuestConsole linux_console_of(std::span<const std::uint8_t> image);

/// For a Linux guest that has faulted on a register of a fork's own hardware, a line that names the fork.
/// Otherwise empty.
std::string explain_linux_fault(const Machine& machine);

} // namespace minuend::esi
