#include "frontend/soup/outputs.hpp"

#include "core/error.hpp"

#include <filesystem>
#include <fmt/core.h>
#include <unistd.h>

namespace minuend::soup {

LogFile::LogFile(const std::string& path, const tape::Checkpoint& start)
    : file_(path, OutputFile::Mode::growing), with_replicators_(start.plan.count_replicators) {
    file_.write(tape::log_header(with_replicators_));
    for (const tape::Measurement& row : start.history) {
        file_.write(tape::log_row(row, with_replicators_));
    }
    file_.flush();
}

void LogFile::add(const tape::Measurement& row) {
    file_.write(tape::log_row(row, with_replicators_));
    file_.flush();
}

void prepare_folder(const std::string& path) {
    std::error_code problem;
    std::filesystem::create_directories(path, problem);
    if (!problem && access(path.c_str(), W_OK | X_OK) != 0) {
        problem.assign(errno, std::generic_category());
    }
    if (problem) {
        throw Error(fmt::format("cannot write in the folder '{}': {}", path, problem.message()));
    }
}

std::string with_epoch(std::string name, std::uint64_t epoch) {
    constexpr std::string_view mark = "{epoch}";
    for (std::size_t at = 0; (at = name.find(mark, at)) != std::string::npos;) {
        name.replace(at, mark.size(), fmt::format("{:010}", epoch));
    }
    return name;
}

} // namespace minuend::soup
