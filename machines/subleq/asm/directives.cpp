#include "machines/subleq/asm/directives.hpp"

#include "core/files.hpp"
#include "machines/subleq/asm/expression_parser.hpp"
#include "machines/subleq/asm/limits.hpp"

#include <algorithm>
#include <bit>
#include <fmt/core.h>

namespace minuend::esi {

namespace {

/// Reads `, VALUE` if it is there. The value may be left out between two commas.
std::int64_t optional_constant(Cursor& cursor, Unit& unit, std::int64_t fallback) {
    return cursor.accept(',') && cursor.peek() != ',' ? parse_constant(cursor, unit) : fallback;
}

void emit_value(Cursor& cursor, Unit& unit, unsigned size) {
    const char* place = cursor.place();
    unit.emitter.emit(parse_expression(cursor, unit), size, place);
}

/// A size of 0 stands for the machine's word.
template <unsigned size>
void values(Cursor& cursor, Unit& unit) {
    for (bool more = !cursor.at_end(); more; more = cursor.accept(',')) {
        emit_value(cursor, unit, size == 0 ? unit.module.target.word_bytes : size);
    }
    if (!cursor.at_end()) {
        cursor.fail_expecting("',' or the end of the statement");
    }
}

template <unsigned size, bool terminated>
void strings(Cursor& cursor, Unit& unit) {
    do {
        const std::string text = cursor.string();
        unit.emitter.emit_text({text.c_str(), text.size() + (terminated ? 1 : 0)}, size);
    } while (cursor.accept(',') || cursor.peek() == '"');
}

std::size_t count_operands(std::string_view text) {
    std::size_t count = text.empty() ? 0 : 1;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == ',') {
            ++count;
        } else if (text[at] == '\'') {
            at += std::max<std::size_t>(literal_length(text.substr(at)), 1) - 1;
        }
    }
    return count;
}

/// `subleq A, B, C`: one instruction's words. Without the branch operand it goes on to the next.
void instruction(Cursor& cursor, Unit& unit) {
    const Target& target = unit.module.target;
    const std::size_t given = count_operands(cursor.rest());
    if (given != target.cpu.operand_count && given != target.cpu.operand_count - 1) {
        throw Mistake(fmt::format("subleq takes {} or {} operands, not {}", target.cpu.operand_count - 1,
                                  target.cpu.operand_count, given));
    }
    const Expression start = unit.emitter.here();
    if (static_cast<Address>(start.offset) % target.cpu.stride() != 0) {
        throw Mistake(fmt::format("this instruction does not start on a word; put '.balign {}' before it",
                                  target.cpu.stride()));
    }
    const Expression next = (target.cpu.relative ? Expression() : start).plus(target.cpu.length());
    std::size_t read = 0;
    for (unsigned operand = 0; operand < target.cpu.operand_count; ++operand) {
        if (operand == target.cpu.branch && given < target.cpu.operand_count) {
            unit.emitter.emit(next, target.word_bytes);
            continue;
        }
        if (read++ > 0) {
            cursor.expect(',');
        }
        emit_value(cursor, unit, target.word_bytes);
    }
}

Word padding_value(Cursor& cursor, Unit& unit) {
    const char* place = cursor.place();
    const std::int64_t value = optional_constant(cursor, unit, 0);
    check_fits(value, unit.module.target.unit_bytes, place);
    return static_cast<Word>(value);
}

void space(Cursor& cursor, Unit& unit) {
    const std::uint64_t count = parse_count(cursor, unit);
    unit.emitter.fill(count, 1, padding_value(cursor, unit));
}

void fill(Cursor& cursor, Unit& unit) {
    const std::uint64_t count = parse_count(cursor, unit);
    const char* place = cursor.place();
    const std::int64_t size = optional_constant(cursor, unit, 1);
    if (size < 1 || size > 8 || !std::has_single_bit(static_cast<unsigned>(size))) {
        throw Mistake("the size must be 1, 2, 4 or 8 bytes", place);
    }
    // As in llvm-mc, only the value's low four bytes are used.
    const auto value = static_cast<std::uint32_t>(optional_constant(cursor, unit, 0));
    unit.emitter.fill(count, static_cast<unsigned>(size), value);
}

Address checked_alignment(std::uint64_t alignment, const char* place) {
    if (!std::has_single_bit(alignment) || alignment > limits::image_bytes) {
        throw Mistake("the alignment must be a power of two, at most 2^29", place);
    }
    return alignment;
}

template <bool as_exponent>
void align(Cursor& cursor, Unit& unit) {
    const char* place = cursor.place();
    const std::uint64_t amount = parse_count(cursor, unit);
    const Address alignment = checked_alignment(
        as_exponent ? Address{1} << std::min<std::uint64_t>(amount, 63) : std::max<Address>(amount, 1),
        place);
    const Word padding = padding_value(cursor, unit);
    unit.emitter.align(alignment, padding, static_cast<Address>(optional_constant(cursor, unit, -1)));
}

/// A plain number counts from the start of the section.
void origin(Cursor& cursor, Unit& unit) {
    const char* place = cursor.place();
    const Expression here = unit.emitter.here();
    const std::optional<Expression> wanted = unit.module.resolve(parse_expression(cursor, unit));
    if (!wanted || (!wanted->is_constant() && wanted->index != here.index)) {
        throw Mistake("expected a place in this section that is known here", place);
    }
    if (wanted->offset < here.offset) {
        throw Mistake(fmt::format("cannot go back from offset {} to {}", here.offset, wanted->offset), place);
    }
    unit.emitter.fill(static_cast<Address>(wanted->offset - here.offset), 1, padding_value(cursor, unit));
}

void include_binary(Cursor& cursor, Unit& unit) {
    const char* place = cursor.place();
    const Bytes bytes = read_file(unit.find_file(cursor.string(), place), limits::image_bytes);
    // The whole file is read each time, however little of it is kept.
    unit.module.count_expansion(0, bytes.size() / 8);
    const auto skip = static_cast<std::uint64_t>(optional_constant(cursor, unit, 0));
    if (skip > bytes.size()) {
        throw Mistake(fmt::format("cannot skip that much of a file of {} bytes", bytes.size()), place);
    }
    const std::string_view text = as_text(bytes);
    unit.emitter.emit_text(text.substr(skip, cursor.accept(',') ? parse_count(cursor, unit) : unlimited));
}

void section(Cursor& cursor, Unit& unit) {
    std::string name;
    if (cursor.peek() == '"') {
        name = cursor.string();
    } else {
        name = cursor.rest().substr(0, cursor.rest().find_first_of(", \t"));
        cursor.skip(name.size());
    }
    if (name.empty()) {
        cursor.fail_expecting("a section's name");
    }
    // Memory has no permissions, so of the flags and the type only @nobits matters.
    const bool has_flags = cursor.accept(',');
    unit.emitter.enter_section(name, has_flags && cursor.rest().find("nobits") != std::string_view::npos);
    if (has_flags) {
        cursor.skip_rest();
    }
}

void push_section(Cursor& cursor, Unit& unit) {
    unit.emitter.push_section();
    section(cursor, unit);
}

/// `.comm NAME, SIZE[, ALIGNMENT]`. Several files may declare one, and they share the first.
template <Binding binding>
void common(Cursor& cursor, Unit& unit) {
    const std::string_view name = cursor.name("a symbol");
    cursor.expect(',');
    const std::uint64_t size = parse_count(cursor, unit);
    const char* place = cursor.place();
    const auto word = static_cast<std::int64_t>(unit.module.target.cpu.stride());
    const Address alignment =
        checked_alignment(static_cast<Address>(optional_constant(cursor, unit, word)), place);
    unit.emitter.push_section();
    unit.emitter.enter_section(".bss");
    unit.emitter.align(alignment);
    const Expression start = unit.emitter.here();
    unit.emitter.fill(size, 1, 0);
    unit.emitter.pop_section();
    unit.scope.bind(name, binding, unit.emitter.site());
    unit.scope.define_label(name, start, unit.emitter.site());
}

template <Binding binding>
void bind(Cursor& cursor, Unit& unit) {
    do {
        unit.scope.bind(cursor.name("a symbol"), binding, unit.emitter.site());
    } while (cursor.accept(','));
}

template <bool only_once>
void set(Cursor& cursor, Unit& unit) {
    const std::string_view name = cursor.name("a symbol");
    if (only_once && unit.scope.is_defined(name)) {
        throw Mistake(fmt::format("'{}' is already defined", name), name.data());
    }
    cursor.expect(',');
    assign_symbol(name, cursor, unit);
}

void raise_error(Cursor& cursor, Unit& /*unit*/) {
    throw Mistake(cursor.at_end() ? "the source asks for an error here" : cursor.string());
}

/// For what only an object file's reader would need.
void ignore(Cursor& cursor, Unit& /*unit*/) {
    cursor.skip_rest();
}

struct NamedDirective {
    std::string_view name;
    Directive run;
};

/// The commonest come first.
constexpr NamedDirective directives[] = {
    {"subleq", instruction},
    {".word", values<0>},
    {".set", set<false>},
    {".equ", set<false>},
    {".equiv", set<true>},
    {".byte", values<1>},
    {".short", values<2>},
    {".hword", values<2>},
    {".2byte", values<2>},
    {".long", values<4>},
    {".int", values<4>},
    {".4byte", values<4>},
    {".quad", values<8>},
    {".8byte", values<8>},
    {".ascii", strings<1, false>},
    {".asciz", strings<1, true>},
    {".string", strings<1, true>},
    {".string32", strings<4, true>},
    {".space", space},
    {".skip", space},
    {".zero", space},
    {".fill", fill},
    {".align", align<false>},
    {".balign", align<false>},
    {".p2align", align<true>},
    {".org", origin},
    {".incbin", include_binary},
    {".text", [](Cursor&, Unit& unit) { unit.emitter.enter_section(".text"); }},
    {".rodata", [](Cursor&, Unit& unit) { unit.emitter.enter_section(".rodata"); }},
    {".data", [](Cursor&, Unit& unit) { unit.emitter.enter_section(".data"); }},
    {".bss", [](Cursor&, Unit& unit) { unit.emitter.enter_section(".bss"); }},
    {".section", section},
    {".pushsection", push_section},
    {".popsection", [](Cursor&, Unit& unit) { unit.emitter.pop_section(); }},
    {".previous", [](Cursor&, Unit& unit) { unit.emitter.enter_previous_section(); }},
    {".comm", common<Binding::weak>},
    {".lcomm", common<Binding::local>},
    {".globl", bind<Binding::global>},
    {".global", bind<Binding::global>},
    {".weak", bind<Binding::weak>},
    {".local", bind<Binding::local>},
    {".noboot", [](Cursor&, Unit& unit) { unit.module.has_boot_area = false; }},
    {".error", raise_error},
    {".err", raise_error},
    {".type", ignore},
    {".size", ignore},
    {".hidden", ignore},
    {".protected", ignore},
    {".file", ignore},
    {".ident", ignore},
    {".loc", ignore},
    {".addrsig", ignore},
    {".addrsig_sym", ignore},
};

} // namespace

Directive find_directive(std::string_view name) {
    for (const NamedDirective& directive : directives) {
        if (same_directive(name, directive.name)) {
            return directive.run;
        }
    }
    return name.starts_with(".cfi_") ? ignore : nullptr;
}

std::vector<std::string> directive_names() {
    std::vector<std::string> names;
    for (const NamedDirective& directive : directives) {
        names.emplace_back(directive.name);
    }
    return names;
}

void assign_symbol(std::string_view name, Cursor& cursor, Unit& unit) {
    if (name == ".") {
        origin(cursor, unit);
    } else {
        unit.scope.assign(name, parse_expression(cursor, unit), unit.emitter.site());
    }
}

bool same_directive(std::string_view written, std::string_view name) {
    return std::ranges::equal(written, name, [](char letter, char wanted) {
        return (letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter) == wanted;
    });
}

} // namespace minuend::esi
