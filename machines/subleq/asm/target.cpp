#include "machines/subleq/asm/target.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::subleq_asm {

namespace {

std::optional<std::int64_t> number_in(const Node& node) {
    const bool numeric = node.kind == Node::Kind::scalar && node.text.find_first_of("-0123456789") == 0 &&
                         !node.text.ends_with("iB");
    try {
        return numeric ? std::optional(parse_signed(node.text)) : std::nullopt;
    } catch (const Error&) {
        return std::nullopt;
    }
}

/// `devices.screen.width` becomes `__screen_width`.
void predefine_settings(Target& target, std::string owner, const Node& map) {
    std::ranges::replace(owner, '-', '_');
    for (const Node& item : map.items) {
        const std::string name = fmt::format("{}_{}", owner, item.key);
        if (item.kind == Node::Kind::map) {
            predefine_settings(target, name, item);
        } else if (const auto number = number_in(item)) {
            target.predefined["__" + name] = *number;
        }
    }
}

Address end_of_memory(const Description& description, const Target& target) {
    const unsigned bits = target.cpu.shape.address_bits;
    const Address address_space = Address{1} << std::min(bits, 60U);
    Address end = 0;
    for (const Component& device : description.devices) {
        if (device.type != "ram" && device.type != "rom") {
            continue;
        }
        if (!device.settings.has("size") || device.settings.text("size") == "program") {
            return address_space;
        }
        const Size size = device.settings.size("size");
        const Address at = device.settings.has("at") ? device.settings.address("at", bits) : 0;
        end = std::max(end, at + (size.in_bytes ? size.amount / target.unit_bytes : size.amount));
    }
    return end == 0 ? address_space : std::min(end, address_space);
}

subleq::Spec spec_of(const Description& description) {
    if (description.cpu.type != "subleq") {
        throw Error(fmt::format("language '{}' needs a subleq CPU, and the CPU of '{}' is '{}'",
                                description.language, description.name, description.cpu.type));
    }
    return subleq::read_spec(description.cpu.settings);
}

} // namespace

Target::Target(const Description& description, Platform additions)
    : cpu(spec_of(description)), platform(std::move(additions)), word_bytes(cpu.shape.word_bytes()),
      unit_bytes(word_bytes >> cpu.shape.address_shift) {
    memory_end = end_of_memory(description, *this);
    predefine_settings(*this, "cpu", description.cpu.settings.node());
    for (const Component& device : description.devices) {
        predefine_settings(*this, device.name, device.settings.node());
        if (device.type == "framebuffer" && !framebuffer && device.settings.has("at")) {
            framebuffer = device.settings.address("at", cpu.shape.address_bits);
        }
    }
    if (cpu.indirect) {
        predefined["I"] = 1;
    }
    for (const Symbol& each : platform.registers) {
        predefined[each.name] = static_cast<std::int64_t>(each.address);
    }
}

} // namespace minuend::subleq_asm
