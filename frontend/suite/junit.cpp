#include "core/text/unicode.hpp"
#include "frontend/suite/results.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::suite {
namespace {

/// Characters that XML cannot hold at all, even as references, become U+FFFD.
std::string xml_escaped(std::string_view text, bool in_attribute = true) {
    std::string escaped;
    while (!text.empty()) {
        const auto [code, length] = first_character(text);
        const bool is_blank = code == '\t' || code == '\n' || code == '\r';
        if (code == '<' || code == '>' || code == '&' || code == '\r' ||
            (in_attribute && (is_blank || code == '"'))) {
            escaped += fmt::format("&#{};", static_cast<unsigned>(code));
        } else {
            append_utf8(escaped,
                        (code < 0x20 && !is_blank) || code == 0xFFFE || code == 0xFFFF ? 0xFFFD : code);
        }
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return escaped;
}

std::string testcase_element(const CaseResult& result, const Trial& trial) {
    const std::string name = result.test->name + (trial.engine.empty() ? "" : " [" + trial.engine + "]");
    const std::string file = xml_escaped(result.suite->source->name());
    const std::string opening =
        fmt::format(R"(    <testcase name="{}" classname="{}" file="{}" line="{}" time="{:.3f}")",
                    xml_escaped(name), file, file, result.test->location.line, trial.seconds);
    if (trial.verdict == Verdict::passed || trial.verdict == Verdict::updated) {
        return opening + "/>\n";
    }
    const std::string details = explain(trial);
    const char* tag = trial.verdict == Verdict::failed  ? "failure"
                      : trial.verdict == Verdict::error ? "error"
                                                        : "skipped";
    return fmt::format("{0}>\n      <{1} message=\"{2}\">{3}</{1}>\n    </testcase>\n", opening, tag,
                       xml_escaped(details.substr(0, details.find('\n'))), xml_escaped(details, false));
}

std::string tally_attributes(std::span<const CaseResult> results) {
    std::vector<Verdict> verdicts;
    double seconds = 0;
    for (const CaseResult& result : results) {
        for (const Trial& trial : result.trials) {
            verdicts.push_back(trial.verdict);
            seconds += trial.seconds;
        }
    }
    return fmt::format(R"(tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3f}")", verdicts.size(),
                       std::ranges::count(verdicts, Verdict::failed),
                       std::ranges::count(verdicts, Verdict::error),
                       std::ranges::count(verdicts, Verdict::skipped), seconds);
}

} // namespace

std::string junit_xml(const std::vector<CaseResult>& results) {
    std::string xml = fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n",
                                  tally_attributes(results));
    for (auto first = results.begin(); first != results.end();) {
        const auto end = std::find_if(first, results.end(),
                                      [&](const CaseResult& next) { return next.suite != first->suite; });
        xml += fmt::format("  <testsuite name=\"{}\" {}>\n", xml_escaped(first->suite->source->name()),
                           tally_attributes({first, end}));
        for (; first != end; ++first) {
            for (const Trial& trial : first->trials) {
                xml += testcase_element(*first, trial);
            }
        }
        xml += "  </testsuite>\n";
    }
    return xml + "</testsuites>\n";
}

} // namespace minuend::suite
