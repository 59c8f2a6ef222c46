#pragma once

#include "core/error.hpp"

#include <cstdint>
#include <map>
#include <string>

namespace minuend::esi::compiler {

/// The global symbols of the ESI assembly that translated code is linked with: the runtime among them.
struct Imports {
    std::map<std::string, std::uint32_t, std::less<>> addresses;

    std::uint32_t require(const std::string& name) const {
        const auto found = addresses.find(name);
        if (found == addresses.end()) {
            throw Error("it needs '" + name + "', which the runtime does not define");
        }
        return found->second;
    }
};

} // namespace minuend::esi::compiler
