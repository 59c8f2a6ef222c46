#pragma once

#include <string>

namespace minuend::esi::compiler {

/// The RISC-V linker's messages as a user needs them: with no path into `work_folder`, with functions in
/// place of local labels, and with a note on what inline assembly can cause.
std::string tidy_link_messages(std::string text, const std::string& work_folder);

} // namespace minuend::esi::compiler
