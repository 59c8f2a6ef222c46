#include "machines/subleq/asm/linker.hpp"

#include "core/words.hpp"
#include "machines/esi/boot_area.hpp"
#include "machines/subleq/asm/cursor.hpp"
#include "machines/subleq/asm/debug_info.hpp"
#include "machines/subleq/asm/globals.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace minuend::esi {

namespace {

/// Once the module is laid out and its imports are resolved, every expression is a number.
Address final_value(Module& module, const Expression& expression) {
    return static_cast<Address>(module.resolve(expression).value_or(Expression()).offset);
}

void apply_fixups(Module& module) {
    module.for_each_fixup([&](const Fixup& fixup) {
        Bytes& bytes = module.sections[fixup.section].bytes;
        if (bytes.empty()) { // discarded
            return;
        }
        try {
            const Address value = final_value(module, fixup.value);
            if (!fixup.wraps) {
                check_fits(static_cast<std::int64_t>(value), fixup.size);
            }
            store_word(&bytes[fixup.offset], fixup.size, value);
        } catch (const Mistake& mistake) {
            if (module.inputs[fixup.site.input].source == nullptr) {
                throw;
            }
            module.diagnostics.error(module.locate(fixup.site), mistake.what());
        }
    });
    module.diagnostics.throw_if_errors();
}

Address choose_entry(Module& module, Globals& globals, const Layout& layout) {
    std::optional<Expression> entry = globals.find("_start");
    if (!entry && !module.elf_entries.empty()) {
        entry = module.elf_entries.front();
    }
    if (!entry) {
        entry = globals.find("main");
    }
    if (layout.end == boot_area_size) {
        throw Error(fmt::format("'{}' holds no code or data", module.inputs.front().name));
    }
    const Address address = entry ? final_value(module, *entry) : layout.start;
    if (address % 4 != 0) {
        throw Error(
            fmt::format("the entry point, {:#x}, is not on a word; put '.balign 4' before it", address));
    }
    return address;
}

/// At 8 MiB, as the specification suggests, unless the program or the machine leaves no room there.
Address choose_stack_top(Module& module, Globals& globals, const Layout& layout) {
    constexpr Address mebibyte = 1 << 20;
    const Address last_word = (module.target.memory_end & ~Address{3}) - 4;
    if (const auto chosen = globals.find("__stack_top")) {
        const Address address = final_value(module, *chosen);
        if (address % 4 != 0 || address > last_word || address < boot_area_size) {
            throw Error(fmt::format("__stack_top is {:#x}, which is not a word of memory above the boot area",
                                    address));
        }
        return address;
    }
    const Address top = layout.end <= 7 * mebibyte ? 8 * mebibyte : (layout.end / mebibyte + 9) * mebibyte;
    if (std::min(top, last_word) < layout.end) {
        throw Error("the program fills the machine's memory, which leaves no room for a stack");
    }
    return std::min(top, last_word);
}

void add_boot_area(Bytes& image, const BootSettings& settings) {
    const bool is_stored = settings.stack_top + 4 <= image.size();
    if (is_stored && sign_extend(load_word(&image[settings.stack_top], 4), 32) > 0) {
        throw Error("the word at __stack_top must not be positive, as the boot code branches on it");
    }
    std::ranges::copy(make_boot_area(settings), image.begin());
}

} // namespace

Program link(Module& module) {
    module.diagnostics.throw_if_errors();
    return link(module, lay_out(module));
}

Program link(Module& module, const Layout& layout) {
    Globals globals(module);
    globals.resolve_imports(layout);
    module.freeze();
    apply_fixups(module);

    Program program;
    program.image = join_sections(module);
    if (module.has_boot_area) {
        add_boot_area(program.image, {choose_entry(module, globals, layout),
                                      choose_stack_top(module, globals, layout), module.target.framebuffer});
    }
    program.symbols = collect_symbols(module);
    program.lines = collect_lines(module);
    return program;
}

} // namespace minuend::esi
