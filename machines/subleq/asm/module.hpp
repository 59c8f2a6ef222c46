#pragma once

#include "core/diagnostics.hpp"
#include "machines/subleq/asm/expression.hpp"
#include "machines/subleq/asm/packed_records.hpp"
#include "machines/subleq/asm/statements.hpp"
#include "machines/subleq/asm/target.hpp"

#include <deque>

namespace minuend::esi {

struct InputFile {
    std::string name;
    Source source; ///< null for an ELF file

    std::string short_name() const { return name.substr(name.rfind('/') + 1); }
};

struct Section {
    std::string name;
    Bytes bytes;            ///< may be shorter than `size`; the rest is zeros that no image stores
    std::uint64_t size = 0; ///< in bytes
    Address alignment = 1;
    bool zeros_only = false;
    std::optional<Address> address; ///< chosen by the linker, unless an input insists on one
};

enum class Binding : std::uint8_t { local, global, weak };

/// A name as one input sees it. The linker gives an undefined one the value of another input's global.
struct Name {
    std::string text;
    std::optional<Expression> value;
    std::optional<std::int64_t> fallback; ///< the predefined value, if nothing else defines it
    Binding binding = Binding::local;
    bool is_label = false;
    bool is_awaited = false; ///< an expression holds its index
    Site site;               ///< of the definition, or else of the first use
};

/// Bytes that are filled in once every address is known.
struct Fixup {
    Expression value;
    std::uint32_t section = 0;
    std::uint32_t offset = 0; ///< in bytes
    Site site;
    std::uint8_t size = 0;
    bool wraps = false; ///< otherwise a value that does not fit is an error
};

/// The bytes that one source statement gave.
struct Piece {
    std::uint32_t section = 0;
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
    Site site;
};

/// Bytes that may start without a symbol, and have nothing to do with the last one before them.
struct Stretch {
    Expression start;
    std::string owner; ///< the routine that put them there, or else the file
};

/// Whether a name goes into the program's symbols, as far as its spelling tells.
bool is_listed_name(std::string_view name);

/// Everything that has been read from the inputs, before any address is chosen.
class Module {
public:
    explicit Module(const Target& machine)
        : target(machine), has_boot_area(machine.conventions == Conventions::esi) {}

    /// `left op right`, worked out as far as is possible yet.
    Expression combine(Operator op, const Expression& left, const Expression& right);
    /// A number or a place in a section; nothing if a symbol or an address that it needs is still unknown.
    std::optional<Expression> resolve(const Expression& expression);
    /// From here on no symbol changes and no section moves, so resolve() may keep its results.
    void freeze();

    void add_fixup(const Fixup& fixup);
    void for_each_fixup(const std::function<void(const Fixup&)>& visit) const;
    /// A piece joins the last one if both have the same site and section.
    void add_piece(const Piece& piece);
    void for_each_piece(const std::function<void(const Piece&)>& visit) const;
    /// Counts bytes that the image will hold, and throws a Runaway if they are too many.
    void reserve_image_bytes(std::uint64_t count);
    /// The same for text that macros, repeats and includes add to the source.
    void count_expansion(std::uint64_t statements, std::uint64_t bytes);
    Location locate(const Site& site) const { return {inputs[site.input].source, site.line, site.column}; }

    const Target& target;
    bool has_boot_area;
    std::vector<InputFile> inputs;
    std::vector<Section> sections;
    std::deque<Name> names;
    std::vector<Stretch> stretches;
    std::vector<Expression> elf_entries;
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

    PackedRecords<8> fixups_;
    PackedRecords<6> pieces_;
    Piece last_piece_; ///< it may still grow, so it is not in `pieces_`
    std::vector<Operation> operations_;
    std::uint64_t round_ = 1;
    bool frozen_ = false;
    std::uint64_t image_bytes_ = 0;
    std::uint64_t expanded_statements_ = 0;
    std::uint64_t expanded_bytes_ = 0;
};

/// Throws a Mistake unless `value` fits in `size` bytes as a signed or as an unsigned number.
void check_fits(std::int64_t value, unsigned size, const char* place = nullptr);

} // namespace minuend::esi
