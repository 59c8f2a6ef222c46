#include "core/inspector.hpp"
#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/run/extension.hpp"
#include "frontend/run/session.hpp"

#include <algorithm>
#include <cstdio>
#include <fmt/core.h>

namespace minuend {

namespace {

using debug::CodeLine, debug::ExecutionCounts, debug::Inspector;

struct ProfileRow {
    std::string name;
    std::uint64_t count = 0;
};

std::string named_row(const Program& program, const Symbol& symbol) {
    const std::string line = program.describe_line(symbol.address);
    return line.empty() ? symbol.name : fmt::format("{} ({})", symbol.name, line);
}

std::string unnamed_row(const Inspector& inspector, Address address) {
    if (address == ExecutionCounts::elsewhere) {
        return "(other programs)";
    }
    if (inspector.locate(0) != 0) {
        return inspector.place_text({address, true});
    }
    // A grid program without symbols is easier to follow with each cell's contents.
    const bool shows_cell = inspector.axes() != 0 && inspector.symbols().all().empty();
    const std::vector<CodeLine> code = inspector.disassemble(address, shows_cell ? 1 : 0);
    return inspector.address_text(address) + (code.empty() ? "" : " " + code.front().text);
}

std::vector<ProfileRow> profile_rows(const Inspector& inspector, const ExecutionCounts& executed) {
    std::vector<ProfileRow> rows;
    const Symbol* last = nullptr;
    for (const auto& [address, count] : executed.counts()) {
        const Symbol* symbol =
            address == ExecutionCounts::elsewhere ? nullptr : inspector.program().symbols.nearest(address);
        if (symbol == nullptr || symbol != last) {
            rows.push_back({symbol != nullptr ? named_row(inspector.program(), *symbol)
                                              : unnamed_row(inspector, address)});
        }
        rows.back().count += count;
        last = symbol;
    }
    std::ranges::stable_sort(rows, std::greater(), &ProfileRow::count);
    return rows;
}

/// Counts by symbol, the largest first. Code with no symbol is listed by address. Rows past `max_rows` are
/// summed in one.
std::string profile_table(const Inspector& inspector, const ExecutionCounts& executed, std::size_t max_rows) {
    std::vector<ProfileRow> rows = profile_rows(inspector, executed);
    if (rows.size() > max_rows) {
        ProfileRow rest{fmt::format("({} more)", with_commas(rows.size() - max_rows))};
        for (; rows.size() > max_rows; rows.pop_back()) {
            rest.count += rows.back().count;
        }
        rows.push_back(rest);
    }
    const auto share = [&](std::uint64_t count) {
        return 100.0 * static_cast<double>(count) / static_cast<double>(executed.total());
    };
    std::string text = fmt::format("{:>17}  {:>6}  {:>6}  {}\n", "INSTRUCTIONS", "SHARE", "SO FAR", "SYMBOL");
    std::uint64_t so_far = 0;
    for (const ProfileRow& row : rows) {
        so_far += row.count;
        text += fmt::format("{:>17}  {:5.1f}%  {:5.1f}%  {}\n", with_commas(row.count), share(row.count),
                            share(so_far), row.name);
    }
    return text + fmt::format("{:>17}  in all\n", with_commas(executed.total()));
}

/// Runs the machine through its inspector, which counts the instructions.
struct CountingEngine : Engine {
    explicit CountingEngine(Session& session)
        : inspector(debug::make_inspector(session.registry(), session.machine())),
          counted(session.machine().bus().shape()), ignored(counted) {}

    Stop run(const Limits& limits) override {
        return inspector->run_counting(limits, is_counting ? counted : ignored);
    }
    void forget() override { inspector->restored(); }

    std::unique_ptr<Inspector> inspector;
    ExecutionCounts counted;
    ExecutionCounts ignored;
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
        refuse_if(rows_ && (!wanted_ || *rows_ == 0),
                  "--profile-rows takes a number above 0, and goes with --profile");
        // A trace runs the machine without its engine.
        refuse_if(wanted_ && !outputs.trace.empty(), "--profile and --trace cannot be used together");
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
            const std::uint64_t rows = rows_.value_or(default_rows);
            std::fputs(profile_table(*engine_->inspector, engine_->counted, rows).c_str(), stderr);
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
