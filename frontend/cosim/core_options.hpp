#pragma once

#include "frontend/run/options.hpp"
#include "hdl/core_request.hpp"
#include "hdl/cosim/checker.hpp"

namespace minuend {

/// The flags that name a user's core, which `cosim`, `run` and `test` share. add_to() appends options that
/// point into this, so it must stay in place.
struct CoreOptions {
    std::vector<std::string> files;
    std::string top;
    std::vector<std::string> include_folders;
    std::vector<std::string> defines;
    std::vector<std::string> waivers;
    std::optional<std::uint64_t> hang_clocks;

    std::shared_ptr<const hdl::Binding> binding; ///< set by load()

    void add_to(std::vector<Option>& options);
    /// Checks the flags, and reads the binding if there is one. With `needs_core`, even those flags that the
    /// project's own core can take are refused without `--core`.
    void load(const Registry& registry, bool needs_core);
    bool is_given() const { return !files.empty(); }
    std::vector<FileUse> named_files() const;
    /// The flags, as they would be typed again.
    std::string as_typed() const;

    /// `options`, with the binding's machine if they name none, and its changes before theirs.
    MachineOptions applied_to(MachineOptions options, const HostOptions& host = {}) const;
    hdl::CoreRequest request(bool quiet) const;
    /// By instructions, with no jitter.
    hdl::CheckOptions checks() const;
};

} // namespace minuend
