#pragma once

#include "core/registry.hpp"
#include "core/scripted_host.hpp"
#include "hdl/cosim/coverage.hpp"
#include "hdl/cosim/generator.hpp"
#include "hdl/cosim/neighbours.hpp"

#include <map>

namespace minuend::hdl {

/// A machine with a blank image of the size that random programs have. Throws an Error if no core can
/// implement it.
std::unique_ptr<Machine> build_blank_machine(const Registry& registry, const Description& description,
                                             Host& host);

/// Generates random test cases for one description, and runs them in lockstep.
class RandomTester {
public:
    /// `user_overrides` are the `KEY=VALUE`s that the user has set, which no test case changes. Throws an
    /// Error for a machine that no core can implement.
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
    RepeatableRun repeatable(const TestCase& test);
    /// How many of the first `tests` a core passes with a neighbouring description or binding, and no waiver.
    std::uint64_t passes_with(const Neighbour& neighbour, CoreMaker make_core, std::uint64_t tests) const;

    const Coverage& coverage() const { return coverage_; }
    /// Instructions and core clocks, of the tests that passed.
    const Counters& totals() const { return totals_; }
    /// How many tests were not checked to their end, for each Lockstep::early_end().
    const std::map<std::string, std::uint64_t>& early_ends() const { return early_ends_; }

private:
    const Description& description_for(const TestCase& test);
    CheckOptions options_for(const TestCase& test) const;
    std::unique_ptr<Machine> boot(const TestCase& test, Host& host);

    const Registry& registry_;
    Description description_;
    std::vector<std::string> user_overrides_;
    CheckOptions options_;
    ScriptedHost prototype_host_;
    std::unique_ptr<Machine> prototype_;
    Coverage coverage_;
    Counters totals_;
    std::map<std::string, std::uint64_t> early_ends_;
    std::uint64_t passed_unwaived_ = 0;

    // The last description is cached, since shrinking runs many tests with the same overrides.
    std::vector<std::string> last_overrides_;
    Description last_description_;
};

} // namespace minuend::hdl
