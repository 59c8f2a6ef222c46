#include "core/text/unicode.hpp"
#include "frontend/suite/case_runner.hpp"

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

std::string testcase_element(const CaseResult& result, const RunResult& run) {
    const std::string name = result.test->name + (run.engine.empty() ? "" : " [" + run.engine + "]");
    const std::string file = xml_escaped(result.suite->source->name());
    const std::string opening =
        fmt::format(R"(    <testcase name="{}" classname="{}" file="{}" line="{}" time="{:.3f}")",
                    xml_escaped(name), file, file, result.test->location.line, run.seconds);
    if (run.verdict == Verdict::passed || run.verdict == Verdict::updated) {
        return opening + "/>\n";
    }
    const std::string details = explain(run);
    const char* tag = run.verdict == Verdict::failed  ? "failure"
                      : run.verdict == Verdict::error ? "error"
                                                      : "skipped";
    return fmt::format("{0}>\n      <{1} message=\"{2}\">{3}</{1}>\n    </testcase>\n", opening, tag,
                       xml_escaped(details.substr(0, details.find('\n'))), xml_escaped(details, false));
}

std::string count_attributes(std::span<const CaseResult> results) {
    std::vector<Verdict> verdicts;
    double seconds = 0;
    for (const CaseResult& result : results) {
        for (const RunResult& run : result.runs) {
            verdicts.push_back(run.verdict);
            seconds += run.seconds;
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
                                  count_attributes(results));
    for (auto first = results.begin(); first != results.end();) {
        const auto end = std::find_if(first, results.end(),
                                      [&](const CaseResult& next) { return next.suite != first->suite; });
        xml += fmt::format("  <testsuite name=\"{}\" {}>\n", xml_escaped(first->suite->source->name()),
                           count_attributes({first, end}));
        for (; first != end; ++first) {
            for (const RunResult& run : first->runs) {
                xml += testcase_element(*first, run);
            }
        }
        xml += "  </testsuite>\n";
    }
    return xml + "</testsuites>\n";
}

} // namespace minuend::suite
