#include "frontend/assembler/machine_flags.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "machines/program/firmware.hpp"

#include <fmt/core.h>

namespace minuend::assembler {

Option machine_option(std::string& machine) {
    return {"-m,--machine", "NAME|FILE", "The machine; by default the extension of the first file chooses",
            &machine};
}

Option set_option(std::vector<std::string>& overrides) {
    return {"--set", "KEY=VALUE", "Change one value of the machine's description", &overrides};
}

const Language& language_of(const Registry& registry, const Description& description) {
    const Language* language = find_named(registry.languages, description.language);
    if (language == nullptr) {
        throw Error(fmt::format("machine '{}' has no assembly language", description.name));
    }
    return *language;
}

void resolve_firmware(std::string& path, std::string& machine) {
    if (const auto firmware = file_exists(path) ? std::nullopt : find_firmware(path, machine)) {
        path = firmware->path;
        machine = machine.empty() ? firmware->machine : machine;
    }
}

} // namespace minuend::assembler
