#include "machines/program/firmware.hpp"

#include "core/document.hpp"
#include "core/error.hpp"
#include "core/io/resources.hpp"
#include "machines/builtin.hpp"
#include "machines/loader.hpp"
#include "machines/program/machine_choice.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace minuend {

namespace {

constexpr std::string_view firmware_folder = "firmware/";

/// `file` is relative to the firmware folder.
Firmware firmware_at(std::string_view file, std::string_view machine) {
    return {std::string(file.substr(0, file.rfind('.'))),
            fmt::format("{}{}{}", builtin_prefix, firmware_folder, file), std::string(machine)};
}

std::vector<Firmware> machine_examples() {
    std::vector<Firmware> examples;
    for (const Node& item : parse_yaml(SourceText::read("builtin:firmware/examples.yaml")).items) {
        examples.push_back(firmware_at(item.text, item.key));
    }
    return examples;
}

bool is_program_file(const Registry& registry, std::string_view file) {
    const bool is_library = file.find("/lib/") != file.npos || file.find("/c/") != file.npos;
    return !is_library && !file_type_of(registry, file)->extension.empty();
}

} // namespace

std::vector<Firmware> builtin_firmware() {
    const Registry registry = builtin_registry();
    const std::vector<Firmware> examples = machine_examples();
    const std::vector<std::string> machines = builtin_description_names();
    std::vector<Firmware> all;
    for (const Resource& resource : resources()) {
        if (!resource.name.starts_with(firmware_folder) || !is_program_file(registry, resource.name)) {
            continue;
        }
        const std::string_view file = resource.name.substr(firmware_folder.size());
        Firmware firmware = firmware_at(file, file.substr(0, file.find('/')));
        if (const auto example = std::ranges::find(examples, firmware.path, &Firmware::path);
            example != examples.end()) {
            firmware.machine = example->machine;
        } else if (std::ranges::count(machines, firmware.machine) == 0) {
            firmware.machine = machine_for_path(registry, file);
        }
        all.push_back(std::move(firmware));
    }
    return all;
}

std::optional<Firmware> example_for(std::string_view machine) {
    for (Firmware& example : machine_examples()) {
        if (example.machine == machine) {
            return std::move(example);
        }
    }
    return std::nullopt;
}

std::optional<Firmware> find_firmware(std::string_view name, std::string_view machine) {
    std::vector<Firmware> matches = builtin_firmware();
    const std::string ending = fmt::format("/{}", name);
    std::erase_if(matches, [&](const Firmware& firmware) {
        return !("/" + firmware.name).ends_with(ending) && !firmware.path.ends_with(ending);
    });
    if (matches.empty()) {
        return example_for(name);
    }
    if (std::ranges::count(matches, machine, &Firmware::machine) != 0) {
        std::erase_if(matches, [&](const Firmware& firmware) { return firmware.machine != machine; });
    }
    if (matches.size() > 1) {
        throw Error(fmt::format("'{}' could be any of {}", name, fmt::join(names_of(matches), ", ")));
    }
    return matches.front();
}

} // namespace minuend
