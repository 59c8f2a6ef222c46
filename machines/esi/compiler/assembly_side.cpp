#include "machines/esi/compiler/assembly_side.hpp"

#include "core/files.hpp"
#include "core/io/resources.hpp"
#include "machines/esi/elf.hpp"
#include "machines/subleq/asm/expander.hpp"
#include "machines/subleq/asm/limits.hpp"
#include "machines/subleq/asm/linker.hpp"

#include <algorithm>

namespace minuend::esi::compiler {

AssemblySide::AssemblySide(Target target, const std::vector<AssemblySource>& sources,
                           const std::string& runtime)
    : target_(std::move(target)) {
    target_.predefined["__cpu_io_exit"] = target_.cpu.io_exits ? 1 : 0;
    add_file("builtin:firmware/esi/c/lib/platform.s");
    for (const AssemblySource& source : sources) {
        assemble_source(module_, SourceText::from_bytes(source.name, source.text), source.include_folders);
    }
    const std::size_t first_of_runtime = module_.names.size();
    if (runtime.empty()) {
        add_file("builtin:firmware/esi/lib/runtime.s");
    } else {
        add_file(runtime);
        add_file("builtin:firmware/esi/lib/runtime/multiply.s"); // for the high word of a product
    }
    module_.diagnostics.throw_if_errors();
    layout_ = lay_out(module_);
    gather_names(first_of_runtime);
}

void AssemblySide::add_file(const std::string& path) {
    const Bytes contents = read_file(path, limits::image_bytes);
    if (is_elf(contents)) {
        add_elf(module_, path, contents);
    } else {
        assemble_source(module_, SourceText::from_bytes(path, as_text(contents)), {});
    }
}

void AssemblySide::gather_names(std::size_t first_of_runtime) {
    std::map<std::string, std::size_t> globals; // as the linker will choose them
    for (std::size_t index = 0; index < module_.names.size(); ++index) {
        const Name& name = module_.names[index];
        if (name.value && name.binding != Binding::local) {
            std::size_t& chosen = globals.try_emplace(name.text, index).first->second;
            chosen = module_.names[chosen].binding == Binding::weak && name.binding == Binding::global
                         ? index
                         : chosen;
        }
    }
    for (const auto& [text, index] : globals) {
        const Name& name = module_.names[index];
        const std::optional<Expression> value = module_.resolve(name.value.value_or(Expression()));
        if (!value || !value->is_constant()) {
            continue;
        }
        const auto address = static_cast<std::uint32_t>(value->offset);
        imports_.addresses[text] = address;
        // The runtime's other names are libgcc's too, where they follow RISC-V's convention.
        if (index < first_of_runtime || text.starts_with("__subleq_")) {
            exports_.push_back({text, address, name.binding == Binding::weak});
        }
    }
    for (const Name& name : module_.names) {
        // The ESI linker lists the assembly's constructors by itself.
        if (name.is_awaited && !name.value && !name.fallback && !globals.contains(name.text) &&
            !name.text.starts_with("__init_array_")) {
            wanted_.insert(name.text);
        }
    }
}

void AssemblySide::define(const std::string& name, Address value) {
    module_.names.push_back({.text = name,
                             .value = Expression::constant(static_cast<std::int64_t>(value)),
                             .binding = Binding::weak});
}

Program AssemblySide::link_with(const Executable& executable, Translation translation) {
    for (const Symbol& symbol : translation.exports) {
        define(symbol.name, symbol.address);
    }
    for (const ElfSymbol& symbol : executable.symbols) {
        if (symbol.is_global && wanted_.contains(symbol.name)) {
            define(symbol.name, symbol.address);
        }
    }
    const std::uint64_t size = translation.memory.size();
    module_.sections.push_back({.name = ".text.c",
                                .bytes = std::move(translation.memory),
                                .size = size,
                                .address = executable.start});
    layout_.end = executable.start + size;

    Program program = link(module_, layout_);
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
