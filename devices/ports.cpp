#include "devices/ports.hpp"

#include "core/settings.hpp"

namespace minuend {

Key port_format_key(std::string name, std::string help) {
    return {.name = std::move(name),
            .type = Key::Type::choice,
            .help = std::move(help),
            .fallback = "numbers",
            .choices = {"numbers", "characters", "strings"}};
}

PortFormat port_format(const Settings& settings, const std::string& key) {
    const std::string& name = settings.text(key);
    if (name == "numbers") {
        return PortFormat::numbers;
    }
    return name == "characters" ? PortFormat::characters : PortFormat::strings;
}

} // namespace minuend
