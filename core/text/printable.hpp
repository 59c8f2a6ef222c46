#pragma once

#include <string>
#include <string_view>

// Names, paths and source lines come from files, and could hold terminal escape sequences. These functions
// put `?` for each control character but the tab, and for each byte that is not UTF-8.
namespace minuend {

/// The C0 and C1 control characters, and DEL.
bool is_control_character(char32_t code);

/// For a name or a path: a line end is replaced too.
std::string printable_line(std::string_view text);
/// For multi-line text: line ends are kept.
std::string printable_text(std::string_view text);
/// For one message. Continuation lines are indented, so that they cannot be mistaken for new messages.
std::string printable_message(std::string_view text);

} // namespace minuend
