#pragma once

#include "frontend/cosim/core_options.hpp"
#include "hdl/shim/core.hpp"

#include <map>
#include <mutex>

namespace minuend::suite {

/// The core of `test --core`, built once for each CPU that the cases have. Threads may share it.
class SuiteCore {
public:
    explicit SuiteCore(const CoreOptions& options) : options_(options) {}

    const CoreOptions& options() const { return options_; }
    /// Throws Error.
    hdl::CoreMaker maker_for(const subleq::SubleqMachine& machine);

private:
    const CoreOptions& options_;
    std::mutex mutex_;
    std::map<std::string, hdl::CoreMaker> makers_; ///< by the machine's parameters
};

} // namespace minuend::suite
