#pragma once

#include "core/registry.hpp"
#include "frontend/cli/command.hpp"

// What asm and disasm share. Both work for any machine whose description names a language.

namespace minuend::assembler {

Option machine_option(std::string& machine);
Option set_option(std::vector<std::string>& overrides);

/// As for `minuend run`, a name that is no file may be built-in firmware, which knows its machine.
void resolve_firmware(std::string& path, std::string& machine);

const Language& language_of(const Registry& registry, const Description& description);

} // namespace minuend::assembler
