#pragma once

#include "core/diagnostics.hpp"
#include "machines/subleq/asm/expression.hpp"
#include "machines/subleq/asm/packed_records.hpp"
#include "machines/subleq/asm/statements.hpp"
#include "machines/subleq/asm/target.hpp"

#include <deque>
#include <unordered_map>

namespace minuend::subleq_asm {

struct InputFile {
    std::string name;
    Source source; ///< null for an ELF file

    std::string short_name() const { return name.substr(name.rfind('/') + 1); }
};

struct Section {
    std::string name;
    Bytes bytes;            ///< may be shorter than `size`; the rest is zeros, not stored
    std::uint64_t size = 0; ///< in bytes
    Address alignment = 1;
    bool zeros_only = false;
    std::optional<Address> address; ///< chosen by the linker, unless an ELF input fixes it
};

enum class Binding : std::uint8_t { local, global, weak };

/// A symbol in one input's symbol table. The linker resolves an undefined one to another input's global.
struct ModuleSymbol {
    std::string name;
    std::optional<Expression> value;
    std::optional<std::int64_t> fallback; ///< the predefined value, used if nothing else defines it
    Binding binding = Binding::local;
    bool is_label = false;
    bool is_referenced = false; ///< an Expression refers to it by index
    SourcePosition position;    ///< of the definition, or else of the first use

    bool is_exported() const { return value && binding != Binding::local; }
};

enum class Overflow : std::uint16_t { error, wrap };

/// Bytes that are filled in once every address is known.
struct Fixup {
    Expression value;
    std::uint32_t section = 0;
    std::uint32_t offset = 0; ///< in bytes
    SourcePosition position;
    std::uint16_t size = 0;
    Overflow overflow = Overflow::error;
};

/// The bytes that one source statement emitted.
struct EmittedRange {
    std::uint32_t section = 0;
    SourcePosition position;
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
};

/// The start of code that is unrelated to the label before it. Without a label, it gets a synthetic symbol.
struct CodeRegion {
    Expression start;
    std::string owner; ///< the routine that emitted it, or else the file
};

/// The addresses that the linker has given to the program.
struct ImageBounds {
    Address start = 0; ///< of the first section that is not empty
    Address end = 0;   ///< of the last section, zeros included
    Address constructors_start = 0;
    Address constructors_end = 0;
};

/// False for `.L` and numbered labels, which are left out of the program's symbols.
inline bool is_listed_name(std::string_view name) {
    return !name.empty() && !name.starts_with(".L") && !is_digit(name.front());
}

/// The sections, symbols and fixups of all inputs. The assembler fills it, and the linker completes it.
class Module {
public:
    explicit Module(const Target& machine)
        : target(machine), has_boot_area(machine.platform.boot_area_size != 0) {}

    /// `left op right`: folded if possible, and otherwise deferred to the linker.
    Expression combine(Operator op, const Expression& left, const Expression& right);
    /// A constant or an offset in a section; nothing if it depends on a symbol or address that is unknown.
    std::optional<Expression> resolve(const Expression& expression);
    /// Declares symbols and addresses final, so that resolve() can cache its results.
    void freeze();

    void add_fixup(const Fixup& fixup);
    const PackedRecords<Fixup>& fixups() const { return fixups_; }
    /// Extends the last range instead, if that has the same position and section.
    void add_range(const EmittedRange& range);
    void for_each_range(const std::function<void(const EmittedRange&)>& visit) const;
    /// Counts bytes that the image will hold, and throws a LimitExceeded if they are too many.
    void reserve_image_bytes(std::uint64_t count);
    /// The same for text that macros, repeats and includes add to the source.
    void count_expansion(std::uint64_t statements, std::uint64_t bytes);
    Location locate(const SourcePosition& position) const {
        return {inputs[position.input].source, position.line, position.column};
    }

    const Target& target;
    bool has_boot_area;
    std::vector<InputFile> inputs;
    std::vector<Section> sections;
    std::deque<ModuleSymbol> symbols;
    std::unordered_map<std::string_view, std::uint32_t> globals; ///< indices into `symbols`
    ImageBounds bounds;
    std::vector<CodeRegion> code_regions;
    std::optional<Expression> elf_entry; ///< of the first ELF input that has one
    Diagnostics diagnostics;

private:
    struct Operation {
        Operator op;
        Expression left;
        Expression right;
        // Operations share operands, so without a memo `.set x, x + x` could take exponential time.
        std::uint64_t solved_in_round = 0;
        Expression solution;
    };

    std::optional<Expression> resolve(const Expression& expression, unsigned depth);
    std::optional<Expression> solve(Operation& operation, unsigned depth);
    void check_deferred_count() const;

    PackedRecords<Fixup> fixups_;
    PackedRecords<EmittedRange> ranges_;
    EmittedRange last_range_; ///< it may still grow, so it is not in `ranges_`
    std::vector<Operation> operations_;
    std::uint64_t round_ = 1;
    bool frozen_ = false;
    std::uint64_t image_bytes_ = 0;
    std::uint64_t expanded_statements_ = 0;
    std::uint64_t expanded_bytes_ = 0;
};

/// Throws a SyntaxError unless `value` fits in `size` bytes as a signed or as an unsigned number.
void check_fits(std::int64_t value, unsigned size, const char* mark = nullptr);

} // namespace minuend::subleq_asm
