#include "machines/program/machine_choice.hpp"

#include "core/error.hpp"
#include "machines/loader.hpp"

#include <fmt/core.h>

namespace minuend {

std::string machine_for_path(const Registry& registry, std::string_view path) {
    const FileType* type = file_type_of(registry, path);
    if (type == nullptr) {
        throw Error(fmt::format("no machine is registered for the extension of '{}'; name one", path));
    }
    return type->machine;
}

ChosenMachine load_with_machine(const Registry& registry, const std::string& path, const std::string& machine,
                                const std::vector<std::string>& overrides, const LoadProgress& progress) {
    const std::string first = machine.empty() ? machine_for_path(registry, path) : machine;
    ChosenMachine chosen{load_description(registry, first, overrides)};
    chosen.program = load_program(registry, chosen.description, path, progress);
    if (machine.empty() && file_type_of(registry, path)->is_ambiguous) {
        chosen.explanation = fmt::format("running on {} (-m chooses another machine)", first);
    }
    std::string name = first;
    std::vector<std::string> settings = overrides;
    for (const ImageRecogniser& recognise : registry.recognisers) {
        const ImageMatch match = recognise(first, chosen.description, chosen.program);
        settings.insert(settings.begin(), match.overrides.begin(), match.overrides.end());
        if (match.console != GuestConsole::unknown) {
            chosen.console = match.console;
        }
        if (machine.empty() && !match.machine.empty()) {
            name = match.machine;
            chosen.explanation = fmt::format("running on {}, as {}", name, match.reason);
        }
    }
    if (name != first || settings != overrides) {
        chosen.description = load_description(registry, name, settings);
    }
    return chosen;
}

} // namespace minuend
