#include "tests/fuzz/targets.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "machines/builder.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rig.hpp"

#include <algorithm>
#include <fcntl.h>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <sys/mman.h>

namespace minuend::fuzz {

std::vector<Target> all_targets() {
    std::vector<Target> all;
    for (const auto group : {text_targets, language_targets, command_targets, binary_targets,
                             compiler_targets, engine_targets}) {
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

Source source_of(std::string_view text) {
    return SourceText::from_bytes("input", text);
}

Seeds seeds_under(std::string folder, std::string extension) {
    return [folder = std::move(folder), extension = std::move(extension)] {
        return files_under(folder, extension);
    };
}

Seeds seeds_of(std::vector<std::string> inputs) {
    return [inputs = std::move(inputs)] { return inputs; };
}

void expect(bool holds, const std::string& otherwise) {
    if (!holds) {
        throw std::logic_error(otherwise);
    }
}

MemoryFile::MemoryFile(std::string_view contents)
    : file_(::fcntl(Descriptor(memfd_create("input", 0)).get(), F_DUPFD_CLOEXEC, 99)) {
    write_file(path(), contents);
}

void exercise(Machine& machine) {
    const auto after = [&](std::uint64_t instructions) {
        // Cycles are limited too, since an Evochora tick may execute no instruction.
        return Limits{machine.counters().instructions + instructions,
                      machine.counters().cycles + 8 * instructions};
    };
    choose_engine(test::registry(), machine, "cycle");
    machine.run_traced(after(3), TraceLevel::transfers, [](std::string_view) {});
    machine.run(after(40));
    if (std::ranges::count(engines_for(test::registry(), machine), "interp") != 0) {
        choose_engine(test::registry(), machine, "interp");
    }
    if (machine.run(after(300)) == Stop::fault) {
        static_cast<void>(machine.fault());
    }
    Json report;
    machine.report(report);
    const std::uint64_t size = machine.dump_size();
    std::uint64_t dumped = 0;
    machine.dump(size - std::min<std::uint64_t>(size, 99), size,
                 [&](std::span<const std::uint8_t> bytes) { dumped += bytes.size(); });
    expect(dumped == std::min<std::uint64_t>(size, 99), "a dump has the wrong size");
}

} // namespace minuend::fuzz
