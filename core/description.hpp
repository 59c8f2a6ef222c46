#pragma once

#include "core/settings.hpp"

#include <string>
#include <vector>

namespace minuend {

/// The CPU, or one device.
struct Component {
    std::string name;
    std::string type;
    Settings settings;
};

/// A parsed machine description, with `extends` and `--set` applied and every key checked.
struct Description {
    std::string name;
    std::string summary;
    std::string language;         ///< which assembler takes its source files
    std::uint64_t clock_rate = 0; ///< cycles per second of virtual time
    Component cpu;
    std::vector<Component> devices;
    std::string yaml; ///< all of the above as one document that needs no other file
    /// It comes from a snapshot. The first release ignored devices and keys that a CPU cannot honour, so
    /// these are not refused here.
    bool is_saved = false;
};

} // namespace minuend
