#pragma once

#include <string>
#include <string_view>

// Names, paths and source lines come from files, and must not steer the terminal that shows them. These
// functions put `?` for each control character but the tab, and for each byte that is not UTF-8.
namespace minuend {

/// Those of ASCII and of Latin-1.
bool is_control_character(char32_t code);

/// For a name or a path: a line end is replaced too.
std::string printable_line(std::string_view text);
/// For text that has been laid out in lines, which it keeps.
std::string printable_text(std::string_view text);
/// For one message. Its later lines are indented, so that none can pass for another message.
std::string printable_message(std::string_view text);

} // namespace minuend
