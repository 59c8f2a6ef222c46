// `minuend run --profile`

#include "core/error.hpp"
#include "frontend/debugger/core/profile.hpp"
#include "frontend/run/extension.hpp"
#include "frontend/run/session.hpp"

#include <cstdio>

namespace minuend {

namespace {

class CountingEngine : public Engine {
public:
    explicit CountingEngine(Machine& machine)
        : inspector_(debug::make_inspector(machine)), counted_(machine.bus().shape()),
          ignored_(machine.bus().shape()) {}

    Stop run(const Limits& limits) override {
        return inspector_->run_counting(limits, counts_ ? counted_ : ignored_);
    }
    void forget() override { inspector_->restored(); }

    /// Only the run's own slices count: the debugger may go over a stretch many times.
    Stop count(const Limits& limits, const Advance& next) {
        counts_ = true;
        const Stop stop = next(limits);
        counts_ = false;
        return stop;
    }
    std::string table(std::size_t rows) const { return debug::profile_table(*inspector_, counted_, rows); }

private:
    std::unique_ptr<debug::Inspector> inspector_;
    debug::Tally counted_;
    debug::Tally ignored_;
    bool counts_ = false;
};

class Profiler : public RunExtension {
public:
    std::vector<Option> options() override {
        return {{"--profile", "", "Count the instructions by symbol, and print a table at the end", &wanted_},
                {"--profile-rows", "N", "The most symbols that --profile lists (30)", &rows_}};
    }

    void check(const OutputOptions& outputs) const override {
        if (rows_ && (!wanted_ || *rows_ == 0)) {
            throw Error("--profile-rows takes a number above 0, and goes with --profile");
        }
        if (wanted_ && !outputs.trace.empty()) { // A trace runs the machine without its engine.
            throw Error("--profile and --trace cannot be used together");
        }
    }

    void start(Session& session) override {
        if (wanted_) {
            auto engine = std::make_unique<CountingEngine>(session.machine());
            engine_ = engine.get();
            session.machine().use_engine("profile", std::move(engine));
        }
    }

    Stop advance(const Limits& limits, const Advance& next) override {
        return wanted_ ? engine_->count(limits, next) : next(limits);
    }

    void finish() override {
        if (wanted_) {
            std::fputs(engine_->table(rows_.value_or(default_rows)).c_str(), stderr);
        }
    }

private:
    static constexpr std::uint64_t default_rows = 30;

    bool wanted_ = false;
    std::optional<std::uint64_t> rows_;
    CountingEngine* engine_ = nullptr; ///< the machine owns it
};

} // namespace

std::unique_ptr<RunExtension> make_profile_extension() {
    return std::make_unique<Profiler>();
}

} // namespace minuend
