#include "frontend/soup/outputs.hpp"

#include <fmt/core.h>

namespace minuend::soup {

LogFile::LogFile(const std::string& path, const Checkpoint& start)
    : file_(path, OutputFile::Mode::growing), with_replicators_(start.plan.count_replicators) {
    file_.write(log_header(with_replicators_));
    for (const Measurement& row : start.history) {
        file_.write(log_row(row, with_replicators_));
    }
    file_.flush();
}

void LogFile::add(const Measurement& row) {
    file_.write(log_row(row, with_replicators_));
    file_.flush();
}

std::string with_epoch(std::string name, std::uint64_t epoch) {
    constexpr std::string_view mark = "{epoch}";
    for (std::size_t at = 0; (at = name.find(mark, at)) != std::string::npos;) {
        name.replace(at, mark.size(), fmt::format("{:010}", epoch));
    }
    return name;
}

} // namespace minuend::soup
