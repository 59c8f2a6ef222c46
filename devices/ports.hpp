#pragma once

#include <cstdint>
#include <string>

namespace minuend {

struct Key;
class Settings;

/// How a port's words look as text on the host.
enum class PortFormat : std::uint8_t {
    numbers,    ///< signed decimal
    characters, ///< a byte each
    strings,    ///< a line is its characters and then a 0
};

/// A key whose value names a format.
Key port_format_key(std::string name, std::string help);
PortFormat port_format(const Settings& settings, const std::string& key);

} // namespace minuend
