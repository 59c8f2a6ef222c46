#pragma once

#include <fmt/core.h>
#include <string>
#include <vector>

namespace minuend::bench {

inline std::vector<std::string> esi_machines() {
    return {"esi-napkin", "esi"};
}

/// Programs that take an image's path and write the guest's output. Ratios are to the first one given.
inline std::vector<std::string> esi_peers() {
    return {"vm_console", "esi_vm"};
}

inline std::string with_ratio(const std::string& figure, double ratio) {
    return fmt::format("{} ({:.2f}x)", figure, ratio);
}

} // namespace minuend::bench
