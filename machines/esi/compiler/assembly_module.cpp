#include "machines/esi/compiler/assembly_module.hpp"

#include "core/files.hpp"
#include "core/io/resources.hpp"
#include "machines/subleq/asm/assembler.hpp"
#include "machines/subleq/asm/limits.hpp"
#include "machines/subleq/asm/linker.hpp"
#include "machines/subleq/asm/unit.hpp"

namespace minuend::esi::compiler {

using subleq_asm::Binding;
using subleq_asm::Expression;
using subleq_asm::ModuleSymbol;

AssemblyModule::AssemblyModule(Target target, const std::vector<AssemblySource>& sources,
                               const std::string& runtime)
    : target_(std::move(target)) {
    target_.predefined["__cpu_io_exit"] = target_.cpu.io_exits ? 1 : 0;
    add_file("builtin:firmware/esi/c/lib/platform.s");
    for (const AssemblySource& source : sources) {
        assemble_source(module_, SourceText::from_bytes(source.name, source.text), source.include_folders);
    }
    const std::size_t first_of_runtime = module_.symbols.size();
    if (runtime.empty()) {
        add_file("builtin:firmware/esi/lib/runtime.s");
    } else {
        add_file(runtime);
        add_file("builtin:firmware/esi/lib/runtime/multiply.s"); // for the high word of a product
    }
    lay_out(module_);
    classify_symbols(first_of_runtime);
}

void AssemblyModule::add_file(const std::string& path) {
    add_input(module_, {path, read_file(path, subleq_asm::limits::image_bytes)}, {});
}

void AssemblyModule::classify_symbols(std::size_t first_of_runtime) {
    collect_globals(module_);
    module_.diagnostics.throw_if_errors();
    for (const auto& entry : std::map(module_.globals.begin(), module_.globals.end())) {
        const std::size_t index = entry.second;
        const ModuleSymbol& symbol = module_.symbols[index];
        const std::optional<Expression> value = module_.resolve(symbol.value.value_or(Expression()));
        if (!value || !value->is_constant()) {
            continue;
        }
        const auto address = static_cast<std::uint32_t>(value->offset);
        imports_.addresses[symbol.name] = address;
        // The runtime's other symbols are hidden from C, because libgcc has the same names with RISC-V's
        // calling convention.
        if (index < first_of_runtime || symbol.name.starts_with("__subleq_")) {
            exports_.push_back({symbol.name, address, symbol.binding == Binding::weak});
        }
    }
    for (const ModuleSymbol& symbol : module_.symbols) {
        // The ESI linker defines the `__init_array_` symbols itself.
        if (symbol.is_referenced && !symbol.value && !symbol.fallback &&
            !module_.globals.contains(symbol.name) && !symbol.name.starts_with("__init_array_")) {
            undefined_.insert(symbol.name);
        }
    }
}

void AssemblyModule::define(const std::string& name, Address value) {
    module_.symbols.push_back({.name = name,
                               .value = Expression::constant(static_cast<std::int64_t>(value)),
                               .binding = Binding::weak});
}

Program AssemblyModule::link_with(const Executable& executable, Translation translation) {
    for (const Symbol& symbol : translation.exports) {
        define(symbol.name, symbol.address);
    }
    for (const ElfSymbol& symbol : executable.symbols) {
        if (symbol.is_global && undefined_.contains(symbol.name)) {
            define(symbol.name, symbol.address);
        }
    }
    const std::uint64_t size = translation.memory.size();
    module_.sections.push_back({.name = ".text.c",
                                .bytes = std::move(translation.memory),
                                .size = size,
                                .address = executable.start});
    module_.bounds.end = executable.start + size;

    Program program = subleq_asm::link(module_);
    translation.labels.insert(translation.labels.end(), program.symbols.all().begin(),
                              program.symbols.all().end());
    program.symbols = SymbolTable(std::move(translation.labels));
    for (SourceLine& line : program.lines) {
        if (line.location.source && line.location.source->name().starts_with(builtin_prefix)) {
            line.location = {};
        }
    }
    return program;
}

} // namespace minuend::esi::compiler
