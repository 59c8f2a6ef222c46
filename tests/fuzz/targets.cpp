#include "tests/fuzz/targets.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "machines/builder.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

namespace minuend::fuzz {

std::vector<Target> all_targets() {
    std::vector<Target> all;
    for (const auto group : {text_targets, binary_targets, engine_targets}) {
        std::ranges::move(group(), std::back_inserter(all));
    }
    return all;
}

bool accepts(const Target& target, const std::string& input) {
    // Sources may include files, and reading a device could block.
    if (input.find("/dev/") != std::string::npos || input.find("/proc/") != std::string::npos) {
        return false;
    }
    try {
        target.run(input);
        return true;
    } catch (const Error&) {
        return false;
    }
}

std::vector<std::string> files_under(std::string_view folder, std::string_view extension) {
    std::vector<std::string> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(test::source_path(folder))) {
        if (entry.is_regular_file() && extension_of(entry.path().string()) == extension) {
            const Bytes bytes = read_file(entry.path(), unlimited);
            files.emplace_back(bytes.begin(), bytes.end());
        }
    }
    std::ranges::sort(files);
    return files;
}

Bytes bytes_of(std::string_view text) {
    return {text.begin(), text.end()};
}

void exercise(Machine& machine) {
    constexpr std::uint64_t instructions = 200;
    choose_engine(test::registry(), machine, "cycle");
    if (machine.run({machine.counters().instructions + instructions}) == Stop::fault) {
        static_cast<void>(machine.fault());
    }
    Json report;
    machine.report(report);
}

} // namespace minuend::fuzz
