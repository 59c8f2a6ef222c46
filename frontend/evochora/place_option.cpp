#include "frontend/evochora/place_option.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "machines/program/firmware.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend::evochora {

namespace {

/// Cuts off what follows the last `mark`, if that is made only of `allowed`.
std::string take_suffix(std::string& text, char mark, std::string_view allowed) {
    const std::size_t at = text.rfind(mark);
    if (file_exists(text) || at == std::string::npos || at + 1 == text.size() ||
        text.find_first_not_of(allowed, at + 1) != std::string::npos) {
        return {};
    }
    std::string suffix = text.substr(at + 1);
    text.resize(at);
    return suffix;
}

std::string program_path(const std::string& name) {
    if (file_exists(name)) {
        return name;
    }
    if (const std::optional<Firmware> firmware = find_firmware(name, "evochora")) {
        return firmware->path;
    }
    throw Error(fmt::format(
        "--place: there is no file or built-in program '{}'; the form is FILE[@X,Y][:COPIES]", name));
}

} // namespace

PlaceOption parse_place(std::string argument) {
    const std::string copies = take_suffix(argument, ':', "0123456789_");
    std::string at = take_suffix(argument, '@', "0123456789-,|");
    std::ranges::replace(at, '|', ',');
    const std::string path = program_path(argument);
    // A JSON string is also a valid YAML string.
    const std::string file =
        nlohmann::json(path).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    return {path, fmt::format("{{file: {}{}{}}}", file, at.empty() ? "" : ", at: [" + at + "]",
                              copies.empty() ? "" : ", copies: " + copies)};
}

} // namespace minuend::evochora
