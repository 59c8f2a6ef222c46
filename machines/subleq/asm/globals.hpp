#pragma once

#include "machines/subleq/asm/layout.hpp"
#include "machines/subleq/asm/library_advice.hpp"
#include "machines/subleq/asm/scope.hpp"

namespace minuend::esi {

/// Joins the names of separate inputs.
class Globals {
public:
    /// Gathers the global and weak definitions. Two global ones of a name are an error.
    explicit Globals(Module& module);

    /// Gives every name that is used but not defined by its input a value, or throws an Error that names it.
    void resolve_imports(const Layout& layout);
    /// A name that the linker itself looks for. It need not be global.
    std::optional<Expression> find(std::string_view name);

private:
    void report_undefined(const Name& name);

    Module& module_;
    NameMap<std::uint32_t> indices_;
    LibraryAdvice advice_;
};

} // namespace minuend::esi
