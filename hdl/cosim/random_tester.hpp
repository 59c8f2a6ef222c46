#pragma once

#include "core/registry.hpp"
#include "core/scripted_host.hpp"
#include "hdl/cosim/coverage.hpp"
#include "hdl/cosim/generator.hpp"
#include "hdl/cosim/lockstep.hpp"

namespace minuend::hdl {

/// Generates random test cases for one description, and runs them in lockstep.
class RandomTester {
public:
    /// `user_overrides` are the `KEY=VALUE`s that the user has set, which no test case changes. Throws an
    /// Error for a machine that the core cannot implement.
    RandomTester(const Registry& registry, Description description, std::vector<std::string> user_overrides,
                 const CheckOptions& options);

    /// A machine with a blank program, which the core must be built for.
    const subleq::SubleqMachine& machine() const { return dynamic_cast<subleq::SubleqMachine&>(*prototype_); }

    TestCase generate(std::uint64_t seed) const;
    /// Adds to the coverage and the totals. `core` must be in its power-on state.
    std::optional<Mismatch> run(const TestCase& test, Core& core);
    /// Simplifies a failing test for as long as it still fails: fewer words, fewer instructions run, less
    /// input and fewer wait states.
    TestCase shrink(const TestCase& failing, CoreMaker make_core);
    /// The test's image and the PC, after the model has run that many instructions.
    std::pair<std::vector<Word>, Address> state_after(const TestCase& test, std::uint64_t instructions);

    const Coverage& coverage() const { return coverage_; }
    /// Instructions and core clocks, of the tests that passed.
    const Counters& totals() const { return totals_; }

private:
    std::unique_ptr<Machine> build_prototype();
    std::unique_ptr<Machine> boot(const TestCase& test, Host& host);

    const Registry& registry_;
    Description description_;
    std::vector<std::string> user_overrides_;
    CheckOptions options_;
    ScriptedHost prototype_host_;
    std::unique_ptr<Machine> prototype_;
    Coverage coverage_;
    Counters totals_;

    // The last description is cached, since shrinking runs many tests with the same overrides.
    std::vector<std::string> last_overrides_;
    Description last_description_;
};

} // namespace minuend::hdl
