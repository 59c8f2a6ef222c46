#include "core/error.hpp"
#include "frontend/debugger/core/profile.hpp"
#include "frontend/run/extension.hpp"
#include "frontend/run/session.hpp"

#include <cstdio>

namespace minuend {

namespace {

/// Runs the machine through its inspector, which counts the instructions.
struct CountingEngine : Engine {
    explicit CountingEngine(Session& session)
        : inspector(debug::make_inspector(session.registry(), session.machine())),
          counted(session.machine().bus().shape()), ignored(counted) {}

    Stop run(const Limits& limits) override {
        return inspector->run_counting(limits, is_counting ? counted : ignored);
    }
    void forget() override { inspector->restored(); }

    std::unique_ptr<debug::Inspector> inspector;
    debug::ExecutionCounts counted;
    debug::ExecutionCounts ignored;
    bool is_counting = false; ///< false inside the debugger, which may run an instruction many times
};

/// `minuend run --profile`.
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
            auto engine = std::make_unique<CountingEngine>(session);
            engine_ = engine.get();
            session.machine().use_engine("profile", std::move(engine));
        }
    }

    Stop advance(const Limits& limits, const Advance& next) override {
        if (!wanted_) {
            return next(limits);
        }
        engine_->is_counting = true;
        const Stop stop = next(limits);
        engine_->is_counting = false;
        return stop;
    }

    void finish() override {
        if (wanted_) {
            std::fputs(
                debug::profile_table(*engine_->inspector, engine_->counted, rows_.value_or(default_rows))
                    .c_str(),
                stderr);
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
