#include "machines/program/machine_choice.hpp"

#include "core/archive.hpp"
#include "core/words.hpp"
#include "machines/esi/boot_area.hpp"
#include "machines/loader.hpp"

#include <fmt/core.h>

namespace minuend {

namespace {

constexpr std::string_view image_machine = "esi";
constexpr std::pair<std::string_view, std::string_view> machines_by_extension[] = {
    {".sic", "sic1"},     {".sic1", "sic1"},    {".xs2", "xusto"},
    {".evo", "evochora"}, {".dec", "subleq16"}, {".hex", "subleq"}};

// The original image tool puts the word index of its VM's framebuffer in word 6.
constexpr std::string_view marked_machine = "esi-napkin";
constexpr std::size_t mark_word = 6;
constexpr std::uint32_t framebuffer_mark = 0x17F9C000;

bool is_marked(const Bytes& image) {
    std::array<std::uint32_t, mark_word + 1> words{};
    if (image.size() >= sizeof words) {
        Archive::loading(image)(words);
    }
    return words[mark_word] == framebuffer_mark;
}

/// The overrides, with one before them if the program needs the console to signal the end of input.
std::vector<std::string> with_end_of_input(const ChosenMachine& chosen, std::vector<std::string> overrides) {
    const Bytes& image = chosen.program.image;
    if (chosen.description.language != "esi" || image.size() < esi::boot_area_size ||
        load_word(&image[esi::end_of_input_mark_at], 4) != esi::end_of_input_mark) {
        return overrides;
    }
    for (const Component& device : chosen.description.devices) {
        if (device.type == "console" && device.settings.integer("at_end") == 0) {
            overrides.insert(overrides.begin(), fmt::format("devices.{}.at_end=-1", device.name));
        }
    }
    return overrides;
}

} // namespace

std::string machine_for_path(std::string_view path) {
    const std::string extension = program_extension(path);
    for (const auto& [known, machine] : machines_by_extension) {
        if (known == extension) {
            return std::string(machine);
        }
    }
    return std::string(image_machine);
}

ChosenMachine load_with_machine(const Registry& registry, const std::string& path, const std::string& machine,
                                const std::vector<std::string>& overrides, const LoadProgress& progress) {
    const std::string name = machine.empty() ? machine_for_path(path) : machine;
    ChosenMachine chosen{load_description(registry, name, overrides)};
    chosen.program = load_program(registry, chosen.description, path, progress);
    const std::vector<std::string> settings = with_end_of_input(chosen, overrides);
    if (settings != overrides) {
        chosen.description = load_description(registry, name, settings);
    }
    if (!machine.empty()) {
        return chosen;
    }
    if (name == image_machine && is_marked(chosen.program.image)) {
        chosen.description = load_description(registry, std::string(marked_machine), settings);
        chosen.explanation =
            fmt::format("running on {}, as word {} is 0x{:X}", marked_machine, mark_word, framebuffer_mark);
    } else if (name == image_machine || program_extension(path) == ".hex") {
        chosen.explanation = fmt::format("running on {} (-m chooses another machine)", name);
    }
    return chosen;
}

} // namespace minuend
