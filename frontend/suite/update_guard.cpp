#include "frontend/suite/update_guard.hpp"

#include "core/files.hpp"
#include "core/io/input_log.hpp"
#include "core/io/read_timeout.hpp"
#include "core/io/resources.hpp"
#include "frontend/suite/bench.hpp"

#include <algorithm>
#include <filesystem>
#include <fmt/core.h>

namespace minuend::suite {
namespace {

bool lies_below(const std::string& place, const std::string& folder) {
    const std::filesystem::path way = std::filesystem::path(place).lexically_relative(true_path(folder));
    return !way.empty() && *way.begin() != "..";
}

bool is_pipe_or_device(const std::string& path) {
    std::error_code missing;
    return std::filesystem::is_other(path, missing);
}

void load_without_running(const Registry& registry, Case test) {
    // What comes through a pipe is for the case's real run.
    if (std::ranges::any_of(std::array{test.machine, test.program, test.recording}, is_pipe_or_device)) {
        return;
    }
    test.input_file.clear();
    ReadTimeout no_waiting(0, [] { return true; });
    try {
        const Materials materials = gather_materials(registry, test);
        const Bench bench(registry, test, materials);
    } catch (const std::exception&) {
        return; // The case tells of this when it is run.
    }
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

UpdateGuard::UpdateGuard(const Registry& registry, const std::vector<Suite>& suites,
                         std::vector<std::string> folders, std::string junit)
    : registry_(registry), suites_(suites), folders_(std::move(folders)), junit_(std::move(junit)) {
    folders_.emplace_back(".");
}

std::string UpdateGuard::objection(const Suite& suite, const std::string& path) {
    if (path.starts_with(builtin_prefix) || is_pipe_or_device(path)) {
        return fmt::format("'{}' is not a regular file", path);
    }
    const std::string place = true_path(path);
    const auto holds_it = [&](const std::string& folder) { return lies_below(place, folder); };
    if (!holds_it(path_beside(suite.source->name(), ".")) && std::ranges::none_of(folders_, holds_it)) {
        return fmt::format("'{}' is outside the suite's folder and the working folder; --update-in FOLDER "
                           "allows another",
                           place);
    }
    if (!junit_.empty() && place == true_path(junit_)) {
        return fmt::format("'{}' is the file of --junit", path);
    }
    return file_exists(path) && inputs().contains(place) ? fmt::format("'{}' is an input", path) : "";
}

const std::set<std::string>& UpdateGuard::inputs() {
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

} // namespace minuend::suite
