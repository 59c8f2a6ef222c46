#include "machines/esi/emitter.hpp"

#include "core/words.hpp"
#include "machines/esi/cursor.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::esi {

Emitter::Emitter(Module& module) : module_(module) {
    place_.current = place_.previous = section_named(".text", false);
}

void Emitter::enter_section(std::string_view name, bool zeros_only) {
    place_ = {section_named(name, zeros_only || name == ".bss" || name.starts_with(".bss.")), place_.current};
}

void Emitter::pop_section() {
    if (saved_.empty()) {
        throw Mistake(".popsection without .pushsection");
    }
    place_ = saved_.back();
    saved_.pop_back();
}

Expression Emitter::here() const {
    return end_of(place_.current);
}

void Emitter::emit(const Expression& value, unsigned size, const char* place) {
    size = std::max(size, module_.target.unit_bytes);
    if (value.is_constant()) {
        check_fits(value.offset, size, place);
    }
    append(place_.current, value, size, false);
    credit_site(size);
}

void Emitter::emit_text(std::string_view text, unsigned size) {
    size = std::max(size, module_.target.unit_bytes);
    const bool zeros = text.find_first_not_of('\0') == std::string_view::npos;
    const std::span<std::uint8_t> bytes = grow(place_.current, text.size() * size, zeros);
    for (std::size_t index = 0; index < bytes.size() / size; ++index) {
        bytes[index * size] = static_cast<std::uint8_t>(text[index]);
    }
    credit_site(text.size() * size);
}

void Emitter::fill(std::uint64_t count, unsigned size, Word value) {
    size = std::max(size, module_.target.unit_bytes);
    const std::uint64_t total = count > unlimited / size ? unlimited : count * size;
    const std::span<std::uint8_t> bytes = grow(place_.current, total, value == 0);
    for (std::size_t offset = 0; value != 0 && offset < bytes.size(); offset += size) {
        store_word(&bytes[offset], size, value);
    }
    credit_site(total);
}

void Emitter::align(Address alignment, Word padding, Address most) {
    Section& section = module_.sections[place_.current];
    section.alignment = std::max(section.alignment, alignment);
    const Address gap = -static_cast<Address>(here().offset) & (alignment - 1);
    if (gap <= most) {
        fill(gap, 1, padding);
    }
}

Expression Emitter::literal(const Expression& value) {
    if (const auto found = literals_.find(value); found != literals_.end()) {
        return found->second;
    }
    const std::uint32_t pool = section_named(".rodata.literals", false);
    if (pool == place_.current) {
        throw Mistake("a literal cannot be used inside the section that holds the literals");
    }
    const Expression address = end_of(pool);
    append(pool, value, module_.target.word_bytes, true);
    return literals_[value] = address;
}

std::uint32_t Emitter::section_named(std::string_view name, bool zeros_only) {
    if (const std::uint32_t* index = sections_.find(name)) {
        return *index;
    }
    module_.sections.push_back(
        {.name = std::string(name), .alignment = module_.target.cpu.stride(), .zeros_only = zeros_only});
    return sections_[name] = static_cast<std::uint32_t>(module_.sections.size() - 1);
}

Expression Emitter::end_of(std::uint32_t section) const {
    const std::uint64_t units = module_.sections[section].size / module_.target.unit_bytes;
    return {Expression::Base::section, section, static_cast<std::int64_t>(units)};
}

std::span<std::uint8_t> Emitter::grow(std::uint32_t index, std::uint64_t bytes, bool zeros) {
    Section& section = module_.sections[index];
    if (section.zeros_only && !zeros) {
        throw Mistake(fmt::format("section {} can hold nothing but zeros", section.name));
    }
    const Target& target = module_.target;
    if (bytes / target.unit_bytes > target.memory_end - section.size / target.unit_bytes ||
        bytes > unlimited / 4 - section.size) {
        throw Runaway(fmt::format("section {} does not fit in the machine's memory, which ends at {:#x}",
                                  section.name, target.memory_end));
    }
    section.size += bytes;
    if (section.zeros_only) {
        return {};
    }
    module_.reserve_image_bytes(bytes);
    section.bytes.resize(section.size);
    return std::span(section.bytes).last(bytes);
}

void Emitter::append(std::uint32_t section, const Expression& value, unsigned size, bool wraps) {
    const auto offset = static_cast<std::uint32_t>(module_.sections[section].size);
    const std::span<std::uint8_t> bytes = grow(section, size, value == Expression());
    if (!value.is_constant()) {
        module_.add_fixup({value, section, offset, site_, static_cast<std::uint8_t>(size), wraps});
    } else if (!bytes.empty()) {
        store_word(bytes.data(), size, static_cast<Word>(value.offset));
    }
}

void Emitter::credit_site(std::uint64_t bytes) {
    if (bytes == 0) {
        return;
    }
    const std::uint64_t start = module_.sections[place_.current].size - bytes;
    Piece* last = module_.pieces.empty() ? nullptr : &module_.pieces.back();
    if (last != nullptr && last->site == site_ && last->section == place_.current) {
        last->size += bytes;
    } else {
        module_.pieces.push_back({place_.current, start, bytes, site_});
    }
}

} // namespace minuend::esi
