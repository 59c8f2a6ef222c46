#pragma once

#include <cstdint>
#include <string>

namespace minuend {

struct DeviceType;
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

/// One word that yields the next value of the host's input at each data read.
DeviceType input_port_type();
/// One word that reads 0 and prints what is written to it.
DeviceType output_port_type();

} // namespace minuend
