#include "tests/bench/sections/esi/real_programs.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "tests/support/process.hpp"

#include <cmath>
#include <filesystem>
#include <fmt/format.h>

namespace minuend::bench {

namespace {

std::vector<RealProgram> built_programs(const std::string& folder, const std::string& subfolder) {
    const auto program = [&](const char* title, const char* name, std::vector<std::string> native) {
        const std::string image = fmt::format("{}/{}/{}.bootimage", folder, subfolder, name);
        if (!file_exists(image)) {
            throw Error(image + ": no such file; ./dev bench builds it");
        }
        native.front() = folder + "/native/" + native.front();
        return RealProgram{title, image, ChildCommand{.words = native, .folder = folder + "/native"}};
    };
    RealProgram variant =
        program("Doom, without scaling to the screen", "doom-timedemo-noblit", {"doom-timedemo", "-noblit"});
    variant.is_variant = true;
    return {program("Doom", "doom-timedemo", {"doom-timedemo"}), variant,
            program("Lua", "lua", {"lua", "workload.lua"}),
            program("SQLite", "sqlite", {"sqlite", "workload.sql"})};
}

} // namespace

std::vector<ProgramGroup> real_program_groups(const Arguments& arguments) {
    std::vector<ProgramGroup> groups;
    if (!arguments.programs.empty()) {
        const std::string folder = std::filesystem::absolute(arguments.programs);
        groups.push_back({"Our runtime", built_programs(folder, "esi")});
        if (!arguments.runtime.empty()) {
            groups.push_back({"The other runtime", built_programs(folder, "other-runtime")});
        }
    }
    ProgramGroup given{"Other images"};
    for (const std::string& path : arguments.images_ending({".img", ".bin", ".bootimage"})) {
        given.programs.push_back({std::filesystem::path(path).filename(), path});
    }
    if (!given.programs.empty()) {
        groups.push_back(std::move(given));
    }
    if (groups.empty()) {
        throw Error(
            "this section needs an ESI image, or --programs FOLDER, which ./dev bench builds and gives");
    }
    return groups;
}

double ProgramTimer::time(const std::string& name, const ChildCommand& command) {
    const ChildRun run = run_child(command);
    check(name, run.output);
    return run.seconds;
}

double ProgramTimer::time_minuend(const std::string& machine, const std::vector<std::string>& flags,
                                  const std::string& switches) {
    std::vector<std::string> words =
        test::minuend_command({"run", program_.image, "-m", machine, "--headless"});
    words.insert(words.end(), flags.begin(), flags.end());
    if (!switches.empty()) {
        words.insert(words.begin(), {"env", "MINUEND_JIT=" + switches});
    }
    return time(fmt::format("`{}`", fmt::join(words, " ")), {words});
}

void ProgramTimer::check(const std::string& name, const std::string& output) {
    if (output.empty()) {
        throw Error(
            fmt::format("{}: {} prints nothing, so its result cannot be checked", program_.title, name));
    }
    if (expected_.empty()) {
        first_name_ = name;
        expected_ = output;
    } else if (output != expected_) {
        throw Error(fmt::format("{}: {} and {} give different output", program_.title, name, first_name_));
    }
}

double geometric_mean(const std::vector<double>& values) {
    double logarithms = 0;
    for (const double value : values) {
        logarithms += std::log(value);
    }
    return std::exp(logarithms / static_cast<double>(values.size()));
}

} // namespace minuend::bench
