#include "core/files.hpp"
#include "machines/subleq/asm/limits.hpp"
#include "machines/subleq/asm/unit.hpp"

#include <algorithm>
#include <bit>
#include <fmt/core.h>

namespace minuend::subleq_asm {

namespace {

/// Reads `, VALUE` if it is there. The value may be left out between two commas.
std::int64_t optional_constant(Lexer& lexer, Unit& unit, std::int64_t fallback) {
    return lexer.accept(',') && lexer.peek() != ',' ? parse_constant(lexer, unit) : fallback;
}

void emit_value(Lexer& lexer, Unit& unit, unsigned size) {
    const char* mark = lexer.mark();
    unit.emitter.emit(parse_expression(lexer, unit), size, mark);
}

/// A size of 0 stands for the machine's word.
template <unsigned size>
void values(Lexer& lexer, Unit& unit) {
    for (bool more = !lexer.at_end(); more; more = lexer.accept(',')) {
        emit_value(lexer, unit, size == 0 ? unit.module.target.word_bytes : size);
    }
    if (!lexer.at_end()) {
        lexer.fail_expecting("',' or the end of the statement");
    }
}

template <unsigned size, bool terminated>
void strings(Lexer& lexer, Unit& unit) {
    do {
        const std::string text = lexer.string();
        unit.emitter.emit_text({text.c_str(), text.size() + (terminated ? 1 : 0)}, size);
    } while (lexer.accept(',') || lexer.peek() == '"');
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

/// `subleq A, B, C`: one instruction. The branch operand defaults to the next instruction.
void instruction(Lexer& lexer, Unit& unit) {
    const Target& target = unit.module.target;
    const std::size_t given = count_operands(lexer.rest());
    if (given != target.cpu.operand_count && given != target.cpu.operand_count - 1) {
        throw SyntaxError(fmt::format("subleq takes {} or {} operands, not {}", target.cpu.operand_count - 1,
                                      target.cpu.operand_count, given));
    }
    const Expression start = unit.emitter.here();
    if (static_cast<Address>(start.offset) % target.cpu.stride() != 0) {
        throw SyntaxError(fmt::format("this instruction does not start on a word; put '.balign {}' before it",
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
            lexer.expect(',');
        }
        emit_value(lexer, unit, target.word_bytes);
    }
}

Word padding_value(Lexer& lexer, Unit& unit) {
    const char* mark = lexer.mark();
    const std::int64_t value = optional_constant(lexer, unit, 0);
    check_fits(value, unit.module.target.unit_bytes, mark);
    return static_cast<Word>(value);
}

void space(Lexer& lexer, Unit& unit) {
    const std::uint64_t count = parse_count(lexer, unit);
    unit.emitter.fill(count, 1, padding_value(lexer, unit));
}

void fill(Lexer& lexer, Unit& unit) {
    const std::uint64_t count = parse_count(lexer, unit);
    const char* mark = lexer.mark();
    const std::int64_t size = optional_constant(lexer, unit, 1);
    if (size < 1 || size > 8 || !std::has_single_bit(static_cast<unsigned>(size))) {
        throw SyntaxError("the size must be 1, 2, 4 or 8 bytes", mark);
    }
    // As in llvm-mc, only the value's low four bytes are used.
    const auto value = static_cast<std::uint32_t>(optional_constant(lexer, unit, 0));
    unit.emitter.fill(count, static_cast<unsigned>(size), value);
}

Address checked_alignment(std::uint64_t alignment, const char* mark) {
    if (!std::has_single_bit(alignment) || alignment > limits::image_bytes) {
        throw SyntaxError("the alignment must be a power of two, at most 2^29", mark);
    }
    return alignment;
}

template <bool as_exponent>
void align(Lexer& lexer, Unit& unit) {
    const char* mark = lexer.mark();
    const std::uint64_t amount = parse_count(lexer, unit);
    const Address alignment = checked_alignment(
        as_exponent ? Address{1} << std::min<std::uint64_t>(amount, 63) : std::max<Address>(amount, 1), mark);
    const Word padding = padding_value(lexer, unit);
    unit.emitter.align(alignment, padding, static_cast<Address>(optional_constant(lexer, unit, -1)));
}

/// `.org`. A plain number is an offset from the start of the section.
void origin(Lexer& lexer, Unit& unit) {
    const char* mark = lexer.mark();
    const Expression here = unit.emitter.here();
    const std::optional<Expression> wanted = unit.module.resolve(parse_expression(lexer, unit));
    if (!wanted || (!wanted->is_constant() && wanted->index != here.index)) {
        throw SyntaxError("expected an address in this section that is known here", mark);
    }
    if (wanted->offset < here.offset) {
        throw SyntaxError(fmt::format("cannot go back from offset {} to {}", here.offset, wanted->offset),
                          mark);
    }
    unit.emitter.fill(static_cast<Address>(wanted->offset - here.offset), 1, padding_value(lexer, unit));
}

void include_binary(Lexer& lexer, Unit& unit) {
    const char* mark = lexer.mark();
    const Bytes bytes = read_file(parse_include_path(lexer, unit), limits::image_bytes);
    // The whole file is read each time, so its size counts toward the expansion limit.
    unit.module.count_expansion(0, bytes.size() / 8);
    const auto skip = static_cast<std::uint64_t>(optional_constant(lexer, unit, 0));
    if (skip > bytes.size()) {
        throw SyntaxError(fmt::format("cannot skip that much of a file of {} bytes", bytes.size()), mark);
    }
    const std::string_view text = as_text(bytes);
    unit.emitter.emit_text(text.substr(skip, lexer.accept(',') ? parse_count(lexer, unit) : unlimited));
}

void section(Lexer& lexer, Unit& unit) {
    const std::string name =
        lexer.peek() == '"' ? lexer.string() : std::string(lexer.skip(lexer.rest().find_first_of(", \t")));
    if (name.empty()) {
        lexer.fail_expecting("a section's name");
    }
    // Memory has no permissions, so of the flags and the type only @nobits matters.
    const std::string_view flags = lexer.accept(',') ? lexer.take_rest() : "";
    unit.emitter.enter_section(name, flags.find("nobits") != std::string_view::npos);
}

void push_section(Lexer& lexer, Unit& unit) {
    unit.emitter.push_section();
    section(lexer, unit);
}

/// `.comm NAME, SIZE[, ALIGNMENT]`. If several files declare a name, they share the first one's storage.
template <Binding binding>
void common(Lexer& lexer, Unit& unit) {
    const std::string_view name = lexer.name("a symbol");
    lexer.expect(',');
    const std::uint64_t size = parse_count(lexer, unit);
    const char* mark = lexer.mark();
    const auto word = static_cast<std::int64_t>(unit.module.target.cpu.stride());
    const Address alignment =
        checked_alignment(static_cast<Address>(optional_constant(lexer, unit, word)), mark);
    unit.emitter.push_section();
    unit.emitter.enter_section(".bss");
    unit.emitter.align(alignment);
    const Expression start = unit.emitter.here();
    unit.emitter.fill(size, 1, 0);
    unit.emitter.pop_section();
    unit.scope.bind(name, binding, unit.emitter.position());
    unit.scope.define(name, start, unit.emitter.position(), true);
}

template <Binding binding>
void bind(Lexer& lexer, Unit& unit) {
    do {
        unit.scope.bind(lexer.name("a symbol"), binding, unit.emitter.position());
    } while (lexer.accept(','));
}

template <bool only_once>
void set(Lexer& lexer, Unit& unit) {
    const std::string_view name = lexer.name("a symbol");
    if (only_once && unit.scope.is_defined(name)) {
        throw SyntaxError(fmt::format("'{}' is already defined", name), name.data());
    }
    lexer.expect(',');
    assign_symbol(name, lexer, unit);
}

void raise_error(Lexer& lexer, Unit& /*unit*/) {
    throw SyntaxError(lexer.at_end() ? "the source asks for an error here" : lexer.string());
}

/// For directives that matter only in object files.
void ignore(Lexer& lexer, Unit& /*unit*/) {
    lexer.take_rest();
}

struct NamedDirective {
    std::string_view name;
    Directive run;
};

/// Searched in order, so the most frequent come first.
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
    {".text", [](Lexer&, Unit& unit) { unit.emitter.enter_section(".text"); }},
    {".rodata", [](Lexer&, Unit& unit) { unit.emitter.enter_section(".rodata"); }},
    {".data", [](Lexer&, Unit& unit) { unit.emitter.enter_section(".data"); }},
    {".bss", [](Lexer&, Unit& unit) { unit.emitter.enter_section(".bss"); }},
    {".section", section},
    {".pushsection", push_section},
    {".popsection", [](Lexer&, Unit& unit) { unit.emitter.pop_section(); }},
    {".previous", [](Lexer&, Unit& unit) { unit.emitter.enter_previous_section(); }},
    {".comm", common<Binding::weak>},
    {".lcomm", common<Binding::local>},
    {".globl", bind<Binding::global>},
    {".global", bind<Binding::global>},
    {".weak", bind<Binding::weak>},
    {".local", bind<Binding::local>},
    {".noboot", [](Lexer&, Unit& unit) { unit.module.has_boot_area = false; }},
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

void assign_symbol(std::string_view name, Lexer& lexer, Unit& unit) {
    if (name == ".") {
        origin(lexer, unit);
    } else {
        unit.scope.define(name, parse_expression(lexer, unit), unit.emitter.position(), false);
    }
}

std::string parse_include_path(Lexer& lexer, const Unit& unit) {
    const char* mark = lexer.mark();
    const std::string name = lexer.string();
    unit.module.count_expansion(100, 0); // a search takes about as long as this many statements
    const std::string& from = unit.module.inputs[unit.input].name;
    std::vector<std::string> candidates{path_beside(from, name)};
    for (const std::string& folder : unit.include_folders) {
        candidates.push_back(path_beside(folder + "/", name));
    }
    candidates.push_back(name);
    if (const std::string& folder = unit.module.target.platform.include_folder; !folder.empty()) {
        candidates.push_back(folder + "/" + name);
    }
    const auto found = std::ranges::find_if(candidates, file_exists);
    if (found == candidates.end()) {
        throw SyntaxError(fmt::format("cannot find '{}' beside {} or in an include folder", name, from),
                          mark);
    }
    return *found;
}

} // namespace minuend::subleq_asm
