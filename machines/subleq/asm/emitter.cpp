#include "machines/subleq/asm/emitter.hpp"

#include "core/huge_pages.hpp"
#include "core/words.hpp"
#include "machines/subleq/asm/cursor.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <tuple>
#include <utility>

namespace minuend::esi {

namespace {

bool is_code_section(const Section& section) {
    return section.name.starts_with(".text");
}

void resize_densely(Bytes& bytes, std::uint64_t size) {
    if (size > bytes.capacity()) {
        Bytes larger;
        reserve_densely(larger, std::max<std::uint64_t>(size, 2 * bytes.size()));
        larger.assign(bytes.begin(), bytes.end());
        bytes.swap(larger);
    }
    bytes.resize(size);
}

bool may_hold_code(const Section& section) {
    return !section.zeros_only && !section.name.starts_with(".rodata") &&
           !section.name.starts_with(".init_array");
}

} // namespace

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
    std::tie(place_, routine_) = std::move(saved_.back());
    saved_.pop_back();
}

void Emitter::note_label(std::string_view name) {
    if (!is_listed_name(name)) {
        return;
    }
    if (is_code_section(module_.sections[place_.current])) {
        routine_.name = name;
        routine_.number = ++routines_;
    }
    last_routines_[place_.current] = routine_.number;
}

/// A routine that puts code in another section starts a stretch there. Going back to `.text` does not.
void Emitter::mark_stretch() {
    const Section& section = module_.sections[place_.current];
    const bool is_first = !std::exchange(last_routines_[place_.current], routine_.number);
    const bool is_detour = is_code_section(section) && (section.name != ".text" || !saved_.empty());
    if (is_detour && !routine_.name.empty()) {
        module_.stretches.push_back({here(), routine_.name});
    } else if (is_first && may_hold_code(section)) {
        module_.stretches.push_back({here(), module_.inputs[site_.input].short_name()});
    }
}

Expression Emitter::here() const {
    return end_of(place_.current);
}

void Emitter::emit(const Expression& value, unsigned size, const char* place) {
    size = std::max(size, module_.target.unit_bytes);
    if (value.is_constant()) {
        check_fits(value.offset, size, place);
    }
    if (last_routines_[place_.current] != routine_.number) {
        mark_stretch();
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
    last_routines_.resize(module_.sections.size());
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
    resize_densely(section.bytes, section.size);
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
    if (bytes != 0) {
        module_.add_piece({place_.current, module_.sections[place_.current].size - bytes, bytes, site_});
    }
}

} // namespace minuend::esi
