#pragma once

#include "frontend/cosim/core_options.hpp"
#include "hdl/core_builder.hpp"

namespace minuend {

/// The flags of `minuend cosim`. add_to() appends options that point into this, so it must stay in place.
struct CosimOptions {
    MachineOptions machine;
    HostOptions host;
    RunOptions running;
    OutputOptions files;
    CoreOptions core;

    std::string comparison;
    std::optional<std::uint64_t> jitter;
    std::string wave;
    std::optional<std::uint64_t> wave_last;
    std::optional<std::uint64_t> random;
    std::optional<std::uint64_t> formal;
    std::string failure;
    bool schema = false;

    void add_to(std::vector<Option>& options);
    /// Throws an Error for a value out of range, or flags that do not go together.
    void validate() const;
    std::vector<FileUse> named_files() const;

    /// For `--random` and `--formal`, where no program chooses the machine.
    MachineOptions machine_without_program() const;
    hdl::CheckOptions checks() const;
    hdl::CoreRequest core_request() const;
};

// The three modes of `minuend cosim`. Each returns the exit status.
int cosim_program(const Registry& registry, const CosimOptions& options);
int cosim_random(const Registry& registry, const CosimOptions& options);
int cosim_formal(const Registry& registry, const CosimOptions& options);

} // namespace minuend
