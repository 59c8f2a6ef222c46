#pragma once

#include "frontend/run/options.hpp"
#include "hdl/core_builder.hpp"
#include "hdl/cosim/checker.hpp"

namespace minuend {

/// The flags of `minuend cosim`. add_to() appends options that point into this, so it must stay in place.
struct CosimOptions {
    MachineOptions machine;
    HostOptions host;
    RunOptions running;
    OutputOptions files;

    std::vector<std::string> cores;
    std::string top;
    std::string comparison = "clocks";
    std::uint64_t hang_clocks = hdl::CheckOptions{}.hang_clocks;
    std::uint64_t jitter = 0;
    std::string wave;
    std::optional<std::uint64_t> wave_last;
    std::optional<std::uint64_t> random;
    std::string failure;

    void add_to(std::vector<Option>& options);
    /// Throws an Error for a value out of range, or flags that do not go together.
    void validate() const;
    std::vector<FileUse> named_files() const;

    hdl::CheckOptions checks() const;
    hdl::CoreRequest core_request() const;
};

// The two modes of `minuend cosim`. Each returns the exit status.
int cosim_program(const Registry& registry, const CosimOptions& options);
int cosim_random(const Registry& registry, const CosimOptions& options);

} // namespace minuend
