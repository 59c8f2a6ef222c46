#include "machines/subleq/asm/emitter.hpp"

#include "core/huge_pages.hpp"
#include "core/words.hpp"
#include "machines/subleq/asm/lexer.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <tuple>
#include <utility>

namespace minuend::subleq_asm {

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

} // namespace

Emitter::Emitter(Module& module) : module_(module) {
    active_.current = active_.previous = section_named(".text", false);
}

void Emitter::enter_section(std::string_view name, bool zeros_only) {
    active_ = {section_named(name, zeros_only || name == ".bss" || name.starts_with(".bss.")),
               active_.current};
}

void Emitter::pop_section() {
    if (saved_.empty()) {
        throw SyntaxError(".popsection without .pushsection");
    }
    std::tie(active_, routine_) = std::move(saved_.back());
    saved_.pop_back();
}

void Emitter::note_label(std::string_view name) {
    if (!is_listed_name(name)) {
        return;
    }
    if (is_code_section(module_.sections[active_.current])) {
        routine_.name = name;
        routine_.number = ++routines_;
    }
    last_routines_[active_.current] = routine_.number;
}

/// Starts a code region where a routine emits into another code section, and at a section's first value.
void Emitter::start_code_region() {
    const Section& section = module_.sections[active_.current];
    const bool is_first = !std::exchange(last_routines_[active_.current], routine_.number);
    const bool is_out_of_line = is_code_section(section) && (section.name != ".text" || !saved_.empty());
    const bool may_hold_code = !section.zeros_only && !section.name.starts_with(".rodata") &&
                               !section.name.starts_with(".init_array");
    if (is_out_of_line && !routine_.name.empty()) {
        module_.code_regions.push_back({here(), routine_.name});
    } else if (is_first && may_hold_code) {
        module_.code_regions.push_back({here(), module_.inputs[position_.input].short_name()});
    }
}

void Emitter::emit(const Expression& value, unsigned size, const char* mark) {
    size = std::max(size, module_.target.unit_bytes);
    if (value.is_constant()) {
        check_fits(value.offset, size, mark);
    }
    if (last_routines_[active_.current] != routine_.number) {
        start_code_region();
    }
    append(active_.current, value, size, Overflow::error);
    record_line(size);
}

void Emitter::emit_text(std::string_view text, unsigned size) {
    size = std::max(size, module_.target.unit_bytes);
    const bool zeros = text.find_first_not_of('\0') == std::string_view::npos;
    const std::span<std::uint8_t> bytes = grow(active_.current, text.size() * size, zeros);
    for (std::size_t index = 0; index < bytes.size() / size; ++index) {
        bytes[index * size] = static_cast<std::uint8_t>(text[index]);
    }
    record_line(text.size() * size);
}

void Emitter::fill(std::uint64_t count, unsigned size, Word value) {
    size = std::max(size, module_.target.unit_bytes);
    const std::uint64_t total = count > unlimited / size ? unlimited : count * size;
    const std::span<std::uint8_t> bytes = grow(active_.current, total, value == 0);
    for (std::size_t offset = 0; value != 0 && offset < bytes.size(); offset += size) {
        store_word(&bytes[offset], size, value);
    }
    record_line(total);
}

void Emitter::align(Address alignment, Word padding, Address max_padding) {
    Section& section = module_.sections[active_.current];
    section.alignment = std::max(section.alignment, alignment);
    const Address gap = -static_cast<Address>(here().offset) & (alignment - 1);
    if (gap <= max_padding) {
        fill(gap, 1, padding);
    }
}

Expression Emitter::literal(const Expression& value) {
    if (const auto found = literals_.find(value); found != literals_.end()) {
        return found->second;
    }
    const std::uint32_t pool = section_named(".rodata.literals", false);
    if (pool == active_.current) {
        throw SyntaxError("a literal cannot be used inside the section that holds the literals");
    }
    const Expression address = end_of(pool);
    append(pool, value, module_.target.word_bytes, Overflow::wrap);
    return literals_[value] = address;
}

std::uint32_t Emitter::section_named(std::string_view name, bool zeros_only) {
    if (const auto found = sections_.find(name); found != sections_.end()) {
        return found->second;
    }
    module_.sections.push_back(
        {.name = std::string(name), .alignment = module_.target.cpu.stride(), .zeros_only = zeros_only});
    last_routines_.resize(module_.sections.size());
    return sections_[std::string(name)] = static_cast<std::uint32_t>(module_.sections.size() - 1);
}

Expression Emitter::end_of(std::uint32_t section) const {
    const std::uint64_t units = module_.sections[section].size / module_.target.unit_bytes;
    return {Expression::Base::section, section, static_cast<std::int64_t>(units)};
}

std::span<std::uint8_t> Emitter::grow(std::uint32_t index, std::uint64_t bytes, bool zeros) {
    Section& section = module_.sections[index];
    if (section.zeros_only && !zeros) {
        throw SyntaxError(fmt::format("section {} can hold nothing but zeros", section.name));
    }
    const Target& target = module_.target;
    if (bytes / target.unit_bytes > target.memory_end - section.size / target.unit_bytes ||
        bytes > unlimited / 4 - section.size) {
        throw LimitExceeded(
            fmt::format("section {} does not fit in the machine's memory, which ends at {:#x}", section.name,
                        target.memory_end));
    }
    section.size += bytes;
    if (section.zeros_only) {
        return {};
    }
    module_.reserve_image_bytes(bytes);
    resize_densely(section.bytes, section.size);
    return std::span(section.bytes).last(bytes);
}

void Emitter::append(std::uint32_t section, const Expression& value, unsigned size, Overflow overflow) {
    const auto offset = static_cast<std::uint32_t>(module_.sections[section].size);
    const std::span<std::uint8_t> bytes = grow(section, size, value == Expression());
    if (!value.is_constant()) {
        module_.add_fixup({value, section, offset, position_, static_cast<std::uint16_t>(size), overflow});
    } else if (!bytes.empty()) {
        store_word(bytes.data(), size, static_cast<Word>(value.offset));
    }
}

void Emitter::record_line(std::uint64_t bytes) {
    if (bytes != 0) {
        module_.add_range(
            {active_.current, position_, module_.sections[active_.current].size - bytes, bytes});
    }
}

} // namespace minuend::subleq_asm
