#pragma once

#include "hdl/binding/binding.hpp"

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace minuend::hdl {

struct CoreRequest {
    std::vector<std::string> files; ///< a user's Verilog or VHDL; none for the project's own core
    std::string top;                ///< needed only if the files have several top modules
    std::vector<std::string> include_folders;
    std::vector<std::string> defines; ///< NAME or NAME=VALUE
    /// For a core with ports of its own. Its sources must also be listed above.
    std::shared_ptr<const Binding> binding;
    bool waves = false;
    /// Called with a one-line message before each slow compilation.
    std::function<void(const std::string&)> announce;
};

} // namespace minuend::hdl
