#include "frontend/suite/update.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/input_log.hpp"
#include "core/io/read_timeout.hpp"
#include "core/io/resources.hpp"
#include "core/text/unicode.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/suite/case_machine.hpp"
#include "frontend/suite/rewrite.hpp"

#include <algorithm>
#include <filesystem>
#include <fmt/core.h>
#include <map>

namespace minuend::suite {
namespace {

bool is_inside(const std::string& place, const std::string& folder) {
    const std::filesystem::path relative = std::filesystem::path(place).lexically_relative(true_path(folder));
    return !relative.empty() && *relative.begin() != "..";
}

bool is_pipe_or_device(const std::string& path) {
    std::error_code missing;
    return std::filesystem::is_other(path, missing);
}

void load_without_running(const Registry& registry, Case test) {
    // Reading a pipe here would consume the real run's data.
    if (std::ranges::any_of(std::array{test.machine, test.program, test.recording}, is_pipe_or_device)) {
        return;
    }
    test.input_file.clear();
    ReadTimeout no_waiting(0, [] { return true; });
    try {
        const CaseInputs inputs = load_inputs(registry, test);
        const CaseMachine instance(registry, test, inputs);
    } catch (const std::exception&) {
        return; // The case's real run reports the error.
    }
}

bool can_be_corrected(const RunResult& run) {
    return run.message.empty() && std::ranges::all_of(run.mismatches, [](const Mismatch& mismatch) {
               return mismatch.correction.has_value();
           });
}

bool need_same_corrections(const RunResult& one, const RunResult& other) {
    return std::ranges::equal(
        one.mismatches, other.mismatches, [](const Mismatch& left, const Mismatch& right) {
            return left.expectation == right.expectation && left.correction == right.correction;
        });
}

/// Keeps CRLF line ends and a byte-order mark, so that only the changed lines show in a diff.
std::string with_encoding_of(std::string_view text, const Bytes& original) {
    const std::string_view old = as_text(original);
    const bool crlf = old.find('\r') != std::string_view::npos && old.find('\n') != std::string_view::npos;
    std::string saved(old.starts_with(byte_order_mark::utf8) ? byte_order_mark::utf8 : "");
    for (const char byte : text) {
        saved += byte == '\n' && crlf ? "\r" : "";
        saved += byte;
    }
    return saved;
}

} // namespace

std::vector<FileUse> named_inputs(const std::vector<Suite>& suites) {
    std::set<std::string> named;
    std::vector<FileUse> uses;
    for (const Suite& suite : suites) {
        uses.push_back({"a suite", suite.source->name()});
        for (const Case& test : suite.cases) {
            named.insert({test.machine, test.program, test.input_file, test.recording});
        }
    }
    for (const std::string& path : named) {
        uses.push_back({"a file of a case", path});
    }
    return uses;
}

UpdatePolicy::UpdatePolicy(const Registry& registry, const std::vector<Suite>& suites,
                           std::vector<std::string> folders, std::string junit)
    : registry_(registry), suites_(suites), folders_(std::move(folders)), junit_(std::move(junit)) {
    folders_.emplace_back(".");
}

std::string UpdatePolicy::objection(const Suite& suite, const std::string& path) {
    if (path.starts_with(builtin_prefix) || is_pipe_or_device(path)) {
        return fmt::format("'{}' is not a regular file", path);
    }
    const std::string place = true_path(path);
    const auto contains_it = [&](const std::string& folder) { return is_inside(place, folder); };
    if (!contains_it(path_beside(suite.source->name(), ".")) && std::ranges::none_of(folders_, contains_it)) {
        return fmt::format("'{}' is outside the suite's folder and the working folder; --update-in FOLDER "
                           "allows another",
                           place);
    }
    if (!junit_.empty() && place == true_path(junit_)) {
        return fmt::format("'{}' is the file of --junit", path);
    }
    return file_exists(path) && inputs().contains(place) ? fmt::format("'{}' is an input", path) : "";
}

const std::set<std::string>& UpdatePolicy::inputs() {
    if (inputs_) {
        return *inputs_;
    }
    InputLog log;
    std::set<std::vector<std::string>> loaded;
    for (const Suite& suite : suites_) {
        for (const Case& test : suite.cases) {
            std::vector<std::string> setup = test.overrides;
            setup.insert(setup.end(), {test.machine, test.program, test.recording});
            if (loaded.insert(std::move(setup)).second) {
                load_without_running(registry_, test);
            }
        }
    }
    std::set<std::string> places;
    for (const FileUse& use : log.added_to(named_inputs(suites_))) {
        places.insert(true_path(use.path));
    }
    return inputs_.emplace(std::move(places));
}

void UpdatePolicy::accept_changes(CaseResult& result) {
    std::vector<RunResult>& runs = result.runs;
    if (!std::ranges::all_of(runs, can_be_corrected)) {
        return;
    }
    if (!std::ranges::all_of(
            runs, [&](const RunResult& run) { return need_same_corrections(run, runs.front()); })) {
        std::ranges::find(runs, Verdict::failed, &RunResult::verdict)->message =
            "not updated, because the engines disagree";
        return;
    }
    for (const Mismatch& mismatch : runs.front().mismatches) {
        if (mismatch.correction.value_or(Correction{}).form != Correction::Form::file) {
            continue;
        }
        if (const std::string reason = objection(*result.suite, file_of(*mismatch.expectation));
            !reason.empty()) {
            runs.front().message = "not updated, because " + reason;
            return;
        }
    }
    for (RunResult& run : runs) {
        run.verdict = run.verdict == Verdict::failed ? Verdict::updated : run.verdict;
    }
}

void update_suite(const Suite& suite, const Bytes& original, const std::vector<CaseResult>& results) {
    std::vector<Replacement> replacements;
    std::map<std::string, std::string> files;
    for (const CaseResult& result : results) {
        if (result.suite != &suite || result.runs.front().verdict != Verdict::updated) {
            continue;
        }
        for (const Mismatch& mismatch : result.runs.front().mismatches) {
            const Expectation& expectation = *mismatch.expectation;
            const auto [form, value] = mismatch.correction.value_or(Correction{});
            if (form != Correction::Form::file) {
                replacements.push_back(
                    {expectation.wanted, expectation.parent, value, form == Correction::Form::text});
            } else if (files.emplace(file_of(expectation), value).first->second != value) {
                throw Error(fmt::format("cannot update '{}': two cases want different things of it",
                                        file_of(expectation)));
            }
        }
    }
    if (!replacements.empty()) {
        const std::string& path = suite.source->name();
        refuse_if(read_file(path, SourceText::max_bytes) != original,
                  "cannot update '{}': it was changed while its cases ran", path);
        files[path] = with_encoding_of(rewrite_values(suite.source, *suite.document, replacements), original);
    }
    std::vector<OutputFile> outputs;
    for (const auto& [path, contents] : files) {
        std::error_code reported_by_the_write;
        std::filesystem::create_directories(std::filesystem::path(path).parent_path(), reported_by_the_write);
        outputs.emplace_back(path).write(contents);
    }
    commit_together(outputs);
}

} // namespace minuend::suite
