#pragma once

#include <string>

namespace minuend::esi::compiler {

/// Rewrites the RISC-V linker's messages: removes paths into `work_folder`, replaces local labels by function
/// names, and adds a note if inline assembly is the likely cause.
std::string rewrite_link_messages(std::string text, const std::string& work_folder);

} // namespace minuend::esi::compiler
