#pragma once

#include "core/io/work_folder.hpp"

#include <functional>
#include <string>
#include <vector>

namespace minuend::hdl {

/// The `verilator` script would pass our arguments through a shell.
inline constexpr const char* verilator_program = "verilator_bin";

/// Compiles what Verilator has written into a shared library, which is cached.
class Toolchain {
public:
    /// Called with a one-line message before each slow compilation. May be empty.
    using Announce = std::function<void(const std::string&)>;

    /// `subject` names the design in messages. Throws Error if Verilator or the C++ compiler is missing.
    Toolchain(const WorkFolder& work, std::string subject, Announce announce);

    /// Returns the path of a library of the work folder's `model/`, and of `plugin`, the built-in file that
    /// has its entry point. `headers` are the built-in files that this includes, apart from those of
    /// hdl/shim/.
    std::string library(const std::string& plugin, const std::vector<std::string>& headers, bool waves) const;

private:
    std::string output_of(const std::vector<std::string>& command) const;
    /// Copies a built-in file to the work folder, and returns its text.
    std::string unpack(const std::string& name) const;
    std::string gather_model(const std::string& plugin) const;
    void compile(const std::string& message, const std::vector<std::string>& arguments) const;
    std::string runtime_object(const std::string& source, const char* what) const;

    const WorkFolder& work_;
    std::string subject_;
    Announce announce_;
    std::vector<std::string> compiler_;
    std::string runtime_folder_;
    std::string identity_; ///< all that a compiled file depends on besides its own source
};

/// The address of a function in a library. That stays loaded: Verilator's runtime leaves thread-local objects
/// behind.
void* load_entry(const std::string& library, const char* function);

} // namespace minuend::hdl
