#include "machines/subleq/asm/linker.hpp"

#include "core/words.hpp"

namespace minuend::subleq_asm {

namespace {

void apply_fixups(Module& module) {
    module.fixups().for_each([&](const Fixup& fixup) {
        Bytes& bytes = module.sections[fixup.section].bytes;
        if (bytes.empty()) { // the section was discarded
            return;
        }
        try {
            const Address value = final_value(module, fixup.value);
            if (fixup.overflow == Overflow::error) {
                check_fits(static_cast<std::int64_t>(value), fixup.size);
            }
            store_word(&bytes[fixup.offset], fixup.size, value);
        } catch (const Error& error) {
            if (module.inputs[fixup.position.input].source == nullptr) {
                throw;
            }
            module.diagnostics.error(module.locate(fixup.position), error.what());
        }
    });
    module.diagnostics.throw_if_errors();
}

} // namespace

Address final_value(Module& module, const Expression& expression) {
    return static_cast<Address>(module.resolve(expression).value_or(Expression()).offset);
}

std::optional<Address> final_value(Module& module, std::string_view symbol) {
    const auto global = module.globals.find(symbol);
    const auto found = global != module.globals.end()
                           ? module.symbols.begin() + global->second
                           : std::ranges::find_if(module.symbols, [&](const ModuleSymbol& each) {
                                 return each.value && each.name == symbol;
                             });
    return found == module.symbols.end()
               ? std::nullopt
               : std::optional(final_value(module, found->value.value_or(Expression())));
}

Program link(Module& module) {
    collect_globals(module);
    resolve_imports(module);
    module.freeze();
    apply_fixups(module);

    Program program;
    program.image = join_sections(module);
    if (module.has_boot_area) {
        module.target.platform.write_boot_area(module, program.image);
    }
    program.symbols = collect_symbols(module);
    program.lines = collect_lines(module);
    return program;
}

} // namespace minuend::subleq_asm
