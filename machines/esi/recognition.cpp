#include "machines/esi/recognition.hpp"

#include "core/words.hpp"
#include "machines/esi/boot_area.hpp"
#include "machines/esi/linux.hpp"

#include <fmt/core.h>

namespace minuend {

namespace {

/// A screen that ends at the top of RAM.
struct TopScreen {
    std::uint32_t width;
    std::uint32_t height;

    constexpr Address at() const { return 0x6000'0000 - Address{4} * width * height; }
};

constexpr TopScreen original_screen{800, 512};
constexpr TopScreen later_forks_screen{1280, 960};

/// The original image tool puts the word index of its VM's framebuffer in word 6.
ImageMatch recognise_napkin(const std::string& machine, const Description& description,
                            const Program& program) {
    constexpr std::size_t mark_word = 6;
    const Bytes& image = program.image;
    const Word mark = image.size() >= 4 * (mark_word + 1) ? load_word(&image[4 * mark_word], 4) : 0;
    const bool is_large = mark == later_forks_screen.at() / 4;
    if (description.language != "esi" || (!is_large && mark != original_screen.at() / 4)) {
        return {};
    }
    ImageMatch match{machine == "esi" ? "esi-napkin" : "", fmt::format("word {} is 0x{:X}", mark_word, mark)};
    for (const Component& device : description.devices) {
        // A user's own description keeps a screen that it has moved.
        if (is_large && device.type == "framebuffer" &&
            (machine == "esi" ||
             (device.settings.has("at") && device.settings.address("at", 64) == original_screen.at()))) {
            const auto [width, height] = later_forks_screen;
            match.reason += fmt::format(", for a screen of {}x{}", width, height);
            match.overrides = {fmt::format("devices.{}.at={:#x}", device.name, later_forks_screen.at()),
                               fmt::format("devices.{}.width={}", device.name, width),
                               fmt::format("devices.{}.height={}", device.name, height)};
            break;
        }
    }
    return match;
}

ImageMatch recognise_linux(const std::string& /*machine*/, const Description& description,
                           const Program& program) {
    return {.console =
                description.language == "esi" ? esi::linux_console_of(program.image) : GuestConsole::unknown};
}

/// An image for esi-napkin that has esi::sound_mark, or the name of Linux's driver for the card.
ImageMatch recognise_sound(const std::string& machine, const Description& description,
                           const Program& program) {
    const Bytes& image = program.image;
    if (recognise_napkin(machine, description, program).machine.empty() ||
        image.size() < esi::boot_area_size) {
        return {};
    }
    if (load_word(&image[esi::sound_mark_at], 4) == esi::sound_mark) {
        return {"esi-sound", "it was built for that machine"};
    }
    constexpr std::string_view driver = "subleq_sound: ";
    if (::memmem(image.data(), image.size(), driver.data(), driver.size()) != nullptr) {
        return {"esi-sound", "it holds Linux's driver for that card"};
    }
    return {};
}

/// A program with esi::end_of_input_mark needs the console to give -1 at the end of its input.
ImageMatch recognise_end_of_input(const std::string& /*machine*/, const Description& description,
                                  const Program& program) {
    ImageMatch match;
    if (description.language != "esi" || program.image.size() < esi::boot_area_size ||
        load_word(&program.image[esi::end_of_input_mark_at], 4) != esi::end_of_input_mark) {
        return match;
    }
    for (const Component& device : description.devices) {
        if (device.type == "console" && device.settings.integer("at_end") == 0) {
            match.overrides.push_back(fmt::format("devices.{}.at_end=-1", device.name));
        }
    }
    return match;
}

} // namespace

void add_esi_recognition(Registry& registry) {
    registry.file_types.push_back({.extension = "", .machine = "esi", .is_ambiguous = true});
    for (const char* extension : {".s", ".asm", ".c", ".cc", ".cpp", ".cxx"}) {
        registry.file_types.push_back({extension, "esi", /*is_source=*/true, /*is_ambiguous=*/true});
    }
    registry.recognisers.insert(registry.recognisers.end(),
                                {recognise_napkin, recognise_sound, recognise_linux, recognise_end_of_input});
}

} // namespace minuend
