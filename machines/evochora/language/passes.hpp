#pragma once

#include "machines/evochora/language/image_builder.hpp"

namespace minuend::evochora {

/// A macro or a routine.
struct Template {
    std::string what; ///< "macro $STEP"
    Location location;
    std::vector<std::string> parameters;
    std::vector<Line> body;
};

/// The macros, routines and constants, which are visible in the whole source. Names are in upper case.
struct Definitions {
    std::map<std::string, Template> macros;
    std::map<std::string, Template> routines;
    std::map<std::string, std::string> constants;

    /// The token with constants replaced: as a whole, after `TYPE:`, or as components of a vector.
    Token resolved(const Token& token) const;
};

struct Procedure {
    std::string name;
    Location location;
    std::vector<std::string> formals;
    std::map<std::string, std::int32_t> registers; ///< by .PREG, and the formals
    bool exported = false;
};

/// The procedures, imports and register names of a whole program. Names are in upper case.
struct Declarations {
    std::map<std::string, Procedure> procedures;
    std::map<std::string, std::string> imports; ///< from the alias to the procedure's name
    std::map<std::string, std::int32_t> registers;
    /// Whether a procedure with formal parameters makes a call, so that calls must save their caller's.
    bool calls_nest = false;

    /// Looks up a name or an alias; null if there is none.
    const Procedure* procedure(const std::string& name) const;
    /// The id of a register as it is named inside `scope`, which may be null.
    std::optional<std::int32_t> register_named(const std::string& name, const Procedure* scope) const;
};

// The assembler's passes, in order.

/// Splits the sources into statements, replacing each `.FILE` by the file that it names. In reader.cpp.
std::vector<Line> read_lines(const std::vector<Source>& sources,
                             const std::vector<std::string>& include_folders, Diagnostics& diagnostics);
/// Takes the `.MACRO` and `.ROUTINE` blocks and the `.DEFINE` lines out of `lines`. In definitions.cpp.
Definitions collect_definitions(std::vector<Line>& lines, Diagnostics& diagnostics);
/// Replaces each use of a macro, and each `.INCLUDE`, by its body. In expander.cpp.
std::vector<Line> expand(std::vector<Line> lines, const Definitions& definitions, Diagnostics& diagnostics);
/// Reads and checks `.PROC`, `.ENDP`, `.EXPORT`, `.PREG`, `.REQUIRE`, `.IMPORT` and `.REG`. In
/// declarations.cpp.
Declarations collect_declarations(const std::vector<Line>& lines, const Definitions& definitions,
                                  Diagnostics& diagnostics);
/// Turns statements into cells, leaving labels for ImageBuilder::link(). In encoder.cpp.
ImageBuilder encode(const std::vector<Line>& lines, const Definitions& definitions,
                    const Declarations& declarations, unsigned axes, Diagnostics& diagnostics);
/// A row for each instruction and placed cell: its position, its cells and its source line. In listing.cpp.
std::string listing_of(const ImageBuilder& builder, unsigned payload_bits);

} // namespace minuend::evochora
