#include "frontend/catalog/reference.hpp"

#include "core/numbers.hpp"
#include "machines/description/keys.hpp"

#include <fmt/format.h>

namespace minuend {
namespace {

std::string values_of(const Key& key) {
    using enum Key::Type;
    if (!key.choices.empty()) {
        const std::string choices = fmt::format("`{}`", fmt::join(key.choices, "`, `"));
        return key.type == size ? "size, or " + choices : choices;
    }
    switch (key.type) {
    case boolean: return "`true`, `false`";
    case count:
        if (key.max == unlimited) {
            return with_commas(key.min) + " or more";
        }
        return with_commas(key.min) + (key.min == key.max ? "" : " to " + with_commas(key.max));
    case integer: return "integer";
    case real: return "number";
    case address: return "address";
    case size: return "size";
    case text: return "text";
    default: return "map";
    }
}

std::string as_sentence(std::string_view help) {
    std::string sentence;
    for (const char letter : help) {
        sentence += letter == '|' ? "\\" : "";
        sentence += letter;
    }
    return sentence + (help.ends_with('.') ? "" : ".");
}

std::string key_rows(const std::vector<Key>& keys, const std::string& prefix) {
    std::string rows;
    for (const Key& key : keys) {
        const std::string fallback = key.required           ? "required"
                                     : key.fallback.empty() ? "none"
                                                            : "`" + key.fallback + "`";
        rows += fmt::format("| `{}{}` | {}{} | {} | {} |\n", prefix, key.name, key.list ? "list: " : "",
                            values_of(key), fallback, as_sentence(key.help));
        rows += key_rows(key.keys, prefix + key.name + (key.list ? "[]." : "."));
    }
    return rows;
}

std::string key_table(const std::vector<Key>& keys) {
    return keys.empty() ? ""
                        : "\n| Key | Values | Default | Meaning |\n|---|---|---|---|\n" + key_rows(keys, "");
}

template <typename Type>
std::string type_sections(const std::vector<Type>& types) {
    std::string text;
    for (const Type& type : types) {
        text +=
            fmt::format("\n### `{}`\n\n{}\n{}", type.name, as_sentence(type.summary), key_table(type.keys));
    }
    return text;
}

} // namespace

std::string key_reference(const Registry& registry) {
    return fmt::format("# Description keys\n\n"
                       "This page is the output of `minuend machines --keys`. "
                       "[Machine descriptions](descriptions.md) explains the format.\n\n"
                       "## Top level\n{}\n## CPUs\n\n`cpu.type` names one of these.\n{}\n"
                       "## Devices\n\nEvery device takes these keys, and those of its type.\n{}{}",
                       key_table(description_keys(registry)), type_sections(registry.cpus),
                       key_table(keys_of(DeviceType{})), type_sections(registry.devices));
}

} // namespace minuend
