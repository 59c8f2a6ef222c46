#include "frontend/cli/command.hpp"
#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/io/file_uses.hpp"
#include "core/io/input_log.hpp"
#include "core/text/printable.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/suite/screen_diff_writer.hpp"
#include "frontend/suite/suite_core.hpp"
#include "frontend/suite/update.hpp"
#include "frontend/terminal/interrupts.hpp"
#include "machines/description/schema.hpp"

#include <algorithm>
#include <atomic>
#include <fmt/core.h>
#include <future>
#include <thread>

namespace minuend::suite {
namespace {

struct TestOptions {
    std::vector<std::string> paths;
    std::string engine;
    std::string only;
    bool update = false;
    std::vector<std::string> update_folders;
    std::string junit;
    std::string differences;
    std::uint64_t jobs = 0;
    double timeout = 60;
    bool schema = false;
    CoreOptions core;
};

void check_test_options(const Registry& registry, const TestOptions& options) {
    std::vector<std::string> engines = names_of(registry.engines);
    engines.emplace_back(all_engines);
    refuse_if(!options.engine.empty() && std::ranges::count(engines, options.engine) == 0,
              "unknown engine '{}'{}", options.engine, suggestion(options.engine, engines));
    refuse_if(options.paths.empty(), "name at least one suite file, as in 'minuend test suite.yaml'");
    refuse_if(!options.update_folders.empty() && !options.update, "--update-in needs --update");
    refuse_if(options.core.is_given() && !options.engine.empty(),
              "--core runs beside the cycle engine; leave out --engine");
    refuse_if(options.timeout <= 0, "--timeout must be more than 0 seconds");
}

std::vector<FileUse> named_files(const std::vector<Suite>& suites, const std::string& junit) {
    std::vector<FileUse> uses = named_inputs(suites);
    for (const Suite& suite : suites) {
        for (const Case& test : suite.cases) {
            for (const Expectation& expectation : test.expectations) {
                if (expectation.kind == Expectation::Kind::output_file ||
                    expectation.kind == Expectation::Kind::screen) {
                    uses.push_back({"an expected file", file_of(expectation)});
                }
            }
        }
    }
    uses.push_back({"--junit", junit, true});
    return uses;
}

/// Checks the path again, as the files that cases include are known only after loading them.
void write_junit(OutputFile& file, const std::vector<CaseResult>& results) {
    std::vector<FileUse> uses;
    for (const CaseResult& result : results) {
        for (const std::string& path : result.files_read) {
            uses.push_back({"an input", path});
        }
    }
    uses.push_back({"--junit", file.path(), true});
    require_distinct_files(std::move(uses));
    file.write(junit_xml(results));
    file.commit();
}

std::vector<CaseResult> select_cases(const std::vector<Suite>& suites, const std::string& only) {
    std::vector<CaseResult> selected;
    for (const Suite& suite : suites) {
        for (const Case& test : suite.cases) {
            if (test.name.find(only) != std::string::npos) {
                selected.push_back({&suite, &test});
            }
        }
    }
    refuse_if(selected.empty(), "no case has '{}' in its name", only);
    return selected;
}

/// Runs the cases on a pool of threads, and hands each result to `take` in order, on this thread.
void run_in_parallel(const Registry& registry, const TestOptions& options, std::vector<CaseResult>& results,
                     const std::function<void(CaseResult&)>& take) {
    std::vector<std::promise<void>> finished(results.size());
    std::atomic<std::size_t> next = 0;
    SuiteCore core(options.core);
    const auto work = [&](const std::stop_token& abandoned) {
        for (std::size_t index = next++; index < results.size() && !abandoned.stop_requested();
             index = next++) {
            InputLog inputs;
            results[index].runs = run_case(registry, *results[index].test, options.engine, options.timeout,
                                           options.core.is_given() ? &core : nullptr);
            results[index].files_read = inputs.paths();
            finished[index].set_value();
        }
    };
    constexpr std::uint64_t max_jobs = 256;
    const std::uint64_t jobs =
        options.jobs != 0 ? options.jobs : std::max(std::thread::hardware_concurrency(), 1U);
    std::vector<std::jthread> workers(std::min<std::uint64_t>({jobs, max_jobs, results.size()}));
    for (std::jthread& worker : workers) {
        worker = std::jthread(work);
    }
    for (std::size_t index = 0; index < results.size(); ++index) {
        finished[index].get_future().wait();
        take(results[index]);
    }
}

std::string result_lines(const CaseResult& result, const RunResult& run) {
    constexpr std::array<std::string_view, 5> labels{"ok", "updated", "FAILED", "ERROR", "skipped"};
    std::string lines =
        fmt::format("{:8}{}: {}{}\n", labels[static_cast<std::size_t>(run.verdict)],
                    printable_line(result.suite->source->name()), printable_line(result.test->name),
                    run.engine.empty() ? "" : " [" + run.engine + "]");
    for (const char letter : printable_text(explain(run))) {
        lines += lines.ends_with('\n') ? "        " : "";
        lines += letter;
    }
    return lines;
}

std::string summary_line(const std::vector<Verdict>& verdicts) {
    std::string line = fmt::format("{} passed", std::ranges::count(verdicts, Verdict::passed));
    for (const auto& [verdict, words] : {std::pair{Verdict::updated, "updated"},
                                         {Verdict::failed, "failed"},
                                         {Verdict::error, "could not be run"},
                                         {Verdict::skipped, "skipped"}}) {
        if (const auto count = std::ranges::count(verdicts, verdict); count != 0) {
            line += fmt::format(", {} {}", count, words);
        }
    }
    return line + '\n';
}

int status_for(const std::vector<Verdict>& verdicts) {
    if (std::ranges::all_of(verdicts, [](Verdict verdict) { return verdict == Verdict::skipped; })) {
        throw Error("every case was skipped, so nothing was checked");
    }
    if (std::ranges::count(verdicts, Verdict::error) != 0) {
        return exit_status::bad_input;
    }
    return std::ranges::count(verdicts, Verdict::failed) != 0 ? exit_status::check_failed
                                                              : exit_status::success;
}

int run_suites(const Registry& registry, const TestOptions& options) {
    if (options.schema) {
        write_file("/dev/stdout", json_schema("Minuend test suite", suite_keys(registry)));
        return exit_status::success;
    }
    check_test_options(registry, options);
    std::vector<Bytes> originals;
    std::vector<Suite> suites;
    for (const std::string& path : options.paths) {
        const Bytes& bytes = originals.emplace_back(read_file(path, SourceText::max_bytes));
        suites.push_back(parse_suite(registry, SourceText::from_bytes(path, as_text(bytes))));
        if (options.update) {
            const OutputFile writable(path);
        }
    }
    std::vector<FileUse> files = named_files(suites, options.junit);
    std::ranges::copy(options.core.named_files(), std::back_inserter(files));
    std::optional<OutputFile> junit;
    if (!options.junit.empty()) {
        require_distinct_files(files);
        junit.emplace(options.junit);
    }
    OutputFile out("/dev/stdout");
    ScreenDiffWriter screens(options.differences, files);
    UpdatePolicy policy(registry, suites, options.update_folders, options.junit);
    std::vector<CaseResult> results = select_cases(suites, options.only);
    std::vector<Verdict> verdicts;
    const Interrupts interrupts;
    run_in_parallel(registry, options, results, [&](CaseResult& result) {
        if (options.update) {
            policy.accept_changes(result);
        }
        for (RunResult& run : result.runs) {
            screens.write(result, run);
            out.write(run.was_interrupted ? "" : result_lines(result, run));
            verdicts.push_back(run.verdict);
        }
        out.flush();
    });
    Failures failures;
    if (junit) {
        failures.attempt([&] { write_junit(*junit, results); });
    }
    for (std::size_t index = 0; index < suites.size(); ++index) {
        update_suite(suites[index], originals[index], results);
    }
    out.write((interrupts.requested() ? "interrupted: " : "") + summary_line(verdicts));
    out.commit();
    failures.check();
    return interrupts.requested() ? interrupts.exit_status() : status_for(verdicts);
}

} // namespace
} // namespace minuend::suite

namespace minuend {

Command make_test_command() {
    const auto options = std::make_shared<suite::TestOptions>();
    Command command{
        .name = "test",
        .summary = "Run regression suites for guest programs",
        .examples = {"minuend test suite.yaml", "minuend test suite.yaml --update",
                     "minuend test tests/*.yaml --engine all --junit results.xml"},
        .options =
            {
                {"SUITE", "", "Suite files", &options->paths},
                {"--engine", "NAME", "The engine to run on, or 'all' (default: each machine's own default)",
                 &options->engine},
                {"--only", "TEXT", "Run only the cases with this text in their names", &options->only},
                {"--update", "", "Rewrite the expected values to match, keeping the comments",
                 &options->update},
                {"--update-in", "FOLDER",
                 "Let --update write expected files below this folder too; may be repeated",
                 &options->update_folders},
                {"--junit", "FILE", "Write the results as JUnit XML", &options->junit},
                {"--differences", "FOLDER", "Where pictures of wrong screens go (default: here)",
                 &options->differences},
                {"-j,--jobs", "N", "Cases to run at once (default: one for each core)", &options->jobs},
                {"--timeout", "SECONDS", "Fail a run that takes longer (default: 60)", &options->timeout},
                {"--schema", "", "Print the JSON Schema of suite files", &options->schema},
            },
        .run =
            [options](const Registry& registry) {
                options->core.load(registry, true);
                return suite::run_suites(registry, *options);
            },
    };
    options->core.add_to(command.options);
    return command;
}

} // namespace minuend
