#include "machines/subleq/asm/linker.hpp"

#include "core/huge_pages.hpp"
#include "core/numbers.hpp"
#include "machines/subleq/asm/limits.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::subleq_asm {

namespace {

enum class Rank : std::uint8_t { fixed, text, rodata, constructors, data, zeros, discarded };

Rank rank_of(const Section& section) {
    constexpr std::pair<std::string_view, Rank> prefixes[] = {
        {".text", Rank::text},         {".rodata", Rank::rodata},  {".init_array", Rank::constructors},
        {".comment", Rank::discarded}, {".note", Rank::discarded}, {".eh_frame", Rank::discarded},
        {".debug", Rank::discarded},
    };
    if (section.address) {
        return Rank::fixed;
    }
    for (const auto& [prefix, rank] : prefixes) {
        if (section.name.starts_with(prefix)) {
            return rank;
        }
    }
    return section.zeros_only ? Rank::zeros : Rank::data;
}

std::vector<std::pair<Rank, Section*>> in_address_order(std::vector<Section>& sections) {
    std::vector<std::pair<Rank, Section*>> ranked;
    ranked.reserve(sections.size());
    for (Section& section : sections) {
        ranked.emplace_back(rank_of(section), &section);
    }
    std::ranges::stable_sort(ranked, {},
                             [](const auto& entry) { return std::pair(entry.first, entry.second->address); });
    return ranked;
}

/// Returns the next free address.
Address allocate_section(Section& section, Address free, const Target& target) {
    if (!section.address) {
        section.address = free + (-free & (section.alignment - 1));
    } else if (*section.address < free) {
        throw Error(
            fmt::format("an executable must be loaded at {:#x}, but the boot area or another executable "
                        "takes up everything below {:#x}",
                        *section.address, free));
    }
    const Address end = *section.address + section.size / target.unit_bytes;
    if (section.size != 0 && end > target.memory_end) {
        throw Error(
            fmt::format("the program does not fit: {} ends at {:#x}, and the machine's memory at {:#x}",
                        section.name, end, target.memory_end));
    }
    return end;
}

} // namespace

void lay_out(Module& module) {
    module.diagnostics.throw_if_errors();
    ImageBounds& bounds = module.bounds;
    bounds.start = bounds.end = module.has_boot_area ? module.target.platform.boot_area_size : 0;
    bool is_empty = true;
    for (const auto& [rank, section] : in_address_order(module.sections)) {
        if (rank == Rank::discarded) {
            *section = {.name = section->name, .address = 0};
            continue;
        }
        bounds.end = allocate_section(*section, bounds.end, module.target);
        const Address address = section->address.value_or(0);
        if (is_empty && section->size != 0) {
            bounds.start = address;
            is_empty = false;
        }
        if (rank == Rank::constructors) {
            bounds.constructors_start = bounds.constructors_end == 0 ? address : bounds.constructors_start;
            bounds.constructors_end = bounds.end;
        }
    }
}

Bytes join_sections(const Module& module) {
    const auto offset_of = [&](const Section& section) {
        return section.address.value_or(0) * module.target.unit_bytes;
    };
    std::uint64_t size = module.has_boot_area ? module.target.platform.boot_area_size : 0;
    for (const Section& section : module.sections) {
        size = section.bytes.empty() ? size : std::max(size, offset_of(section) + section.bytes.size());
    }
    if (size > limits::image_bytes) {
        throw Error(fmt::format("the image would be larger than {}", format_bytes(limits::image_bytes)));
    }
    Bytes image;
    reserve_densely(image, size);
    image.resize(size);
    for (const Section& section : module.sections) {
        if (!section.bytes.empty()) {
            std::ranges::copy(section.bytes, image.data() + offset_of(section));
        }
    }
    return image;
}

} // namespace minuend::subleq_asm
