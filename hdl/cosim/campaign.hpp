#pragma once

#include "core/registry.hpp"
#include "core/scripted_host.hpp"
#include "hdl/cosim/coverage.hpp"
#include "hdl/cosim/generator.hpp"
#include "hdl/cosim/lockstep.hpp"

namespace minuend::hdl {

/// Runs random programs for one description in lockstep.
class Campaign {
public:
    /// `pinned` are the `KEY=VALUE`s that the user has set, which no trial may change.
    /// Throws an Error for a machine that the core cannot be.
    Campaign(const Registry& registry, Description description, std::vector<std::string> pinned,
             const CheckOptions& options);

    /// What the core must be built for.
    const subleq::SubleqMachine& machine() const { return dynamic_cast<subleq::SubleqMachine&>(*sample_); }

    Trial generate(std::uint64_t seed) const;
    /// Counts toward the coverage and the totals. `core` is fresh from power-on.
    std::optional<Mismatch> run(const Trial& trial, Core& core);
    Trial shrink(const Trial& failing, CoreMaker make_core);

    const Coverage& coverage() const { return coverage_; }
    /// Instructions and core clocks, of the trials that passed.
    const Counters& totals() const { return totals_; }

private:
    std::unique_ptr<Machine> build_sample();
    std::unique_ptr<Machine> boot(const Trial& trial, Host& host);

    const Registry& registry_;
    Description description_;
    std::vector<std::string> pinned_;
    CheckOptions options_;
    ScriptedHost sample_host_;
    std::unique_ptr<Machine> sample_;
    Coverage coverage_;
    Counters totals_;

    // Shrinking runs many trials with the same overrides.
    std::vector<std::string> last_overrides_;
    Description last_description_;
};

} // namespace minuend::hdl
