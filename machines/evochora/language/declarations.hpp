#pragma once

#include "machines/evochora/language/definitions.hpp"

#include <optional>

namespace minuend::evochora {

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

/// Reads and checks `.PROC`, `.ENDP`, `.EXPORT`, `.PREG`, `.REQUIRE`, `.IMPORT` and `.REG`.
Declarations collect_declarations(const std::vector<Line>& lines, const Definitions& definitions,
                                  Diagnostics& diagnostics);

} // namespace minuend::evochora
