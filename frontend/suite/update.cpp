#include "core/error.hpp"
#include "core/files.hpp"
#include "frontend/suite/results.hpp"
#include "frontend/suite/rewrite.hpp"

#include <algorithm>
#include <filesystem>
#include <fmt/core.h>
#include <map>

namespace minuend::suite {
namespace {

bool can_be_corrected(const Trial& trial) {
    return trial.message.empty() && std::ranges::all_of(trial.mismatches, [](const Mismatch& mismatch) {
               return mismatch.correction.has_value();
           });
}

bool need_same_corrections(const Trial& one, const Trial& other) {
    return std::ranges::equal(
        one.mismatches, other.mismatches, [](const Mismatch& left, const Mismatch& right) {
            return left.expectation == right.expectation && left.correction == right.correction;
        });
}

/// Keeps CRLF line ends and a byte-order mark, so that only the changed lines show in a diff.
std::string saved_like(std::string_view text, const Bytes& original) {
    constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
    const std::string_view old = as_text(original);
    const bool crlf = old.find('\r') != std::string_view::npos && old.find('\n') != std::string_view::npos;
    std::string saved(old.starts_with(utf8_mark) ? utf8_mark : "");
    for (const char byte : text) {
        saved += byte == '\n' && crlf ? "\r" : "";
        saved += byte;
    }
    return saved;
}

} // namespace

void accept_changes(CaseResult& result, UpdateGuard& guard) {
    std::vector<Trial>& trials = result.trials;
    if (!std::ranges::all_of(trials, can_be_corrected)) {
        return;
    }
    if (!std::ranges::all_of(
            trials, [&](const Trial& trial) { return need_same_corrections(trial, trials.front()); })) {
        std::ranges::find(trials, Verdict::failed, &Trial::verdict)->message =
            "not updated, because the engines disagree";
        return;
    }
    for (const Mismatch& mismatch : trials.front().mismatches) {
        if (mismatch.correction.value_or(Correction{}).form != Correction::Form::file) {
            continue;
        }
        if (const std::string objection = guard.objection(*result.suite, file_of(*mismatch.expectation));
            !objection.empty()) {
            trials.front().message = "not updated, because " + objection;
            return;
        }
    }
    for (Trial& trial : trials) {
        trial.verdict = trial.verdict == Verdict::failed ? Verdict::updated : trial.verdict;
    }
}

void update_suite(const Suite& suite, const Bytes& original, const std::vector<CaseResult>& results) {
    std::vector<Replacement> replacements;
    std::map<std::string, std::string> files;
    for (const CaseResult& result : results) {
        if (result.suite != &suite || result.trials.front().verdict != Verdict::updated) {
            continue;
        }
        for (const Mismatch& mismatch : result.trials.front().mismatches) {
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
        if (read_file(path, SourceText::max_bytes) != original) {
            throw Error(fmt::format("cannot update '{}': it was changed while its cases ran", path));
        }
        files[path] = saved_like(rewrite_values(suite.source, *suite.document, replacements), original);
    }
    std::vector<OutputFile> outputs;
    for (const auto& [path, contents] : files) {
        std::error_code told_by_the_write;
        std::filesystem::create_directories(std::filesystem::path(path).parent_path(), told_by_the_write);
        outputs.emplace_back(path).write(contents);
    }
    commit_together(outputs);
}

} // namespace minuend::suite
