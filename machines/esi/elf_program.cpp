#include "machines/esi/elf_program.hpp"

#include "core/files.hpp"
#include "machines/esi/boot_area.hpp"
#include "machines/esi/elf_file.hpp"
#include "machines/subleq/asm/linker.hpp"

#include <fmt/format.h>

namespace minuend::esi {

namespace {

using subleq_asm::Binding;
using subleq_asm::Expression;
using subleq_asm::LinkInput;
using subleq_asm::ModuleSymbol;

/// What an ELF file says of its kind, and of what it needs at run time.
struct ElfOutline {
    bool is_library = false;
    bool is_kernel = false;
    bool has_entry_in_contents = false;
    bool has_imports = false;
    std::vector<std::string> needed_libraries;
};

void read_dynamic_section(ElfFile& file, const Elf32_Shdr& section, ElfOutline& outline) {
    bool has_library_name = false;
    bool is_marked_executable = false;
    for (const Elf32_Dyn& entry : file.table<Elf32_Dyn>(section, "dynamic section")) {
        if (entry.d_tag == DT_NEEDED) {
            outline.needed_libraries.push_back(file.string_at(entry.d_un.d_val, section));
        }
        has_library_name |= entry.d_tag == DT_SONAME;
        is_marked_executable |= entry.d_tag == DT_FLAGS_1 && (entry.d_un.d_val & DF_1_PIE) != 0;
    }
    outline.is_library |= has_library_name && !is_marked_executable;
}

ElfOutline read_outline(const Bytes& contents) {
    ElfFile file(contents);
    const Elf32_Ehdr header = file.esi_header();
    ElfOutline outline{.is_library = header.e_type == ET_DYN && header.e_entry == 0};
    for (const Elf32_Phdr& segment : file.loaded_segments()) {
        outline.has_entry_in_contents |=
            header.e_entry >= segment.p_vaddr && header.e_entry - segment.p_vaddr < segment.p_filesz;
    }
    for (const Elf32_Shdr& section : file.read_sections()) {
        if (section.sh_type == SHT_DYNAMIC) {
            read_dynamic_section(file, section, outline);
        } else if (section.sh_type == SHT_DYNSYM) {
            for (const Elf32_Sym& symbol : file.table<Elf32_Sym>(section, "symbol table")) {
                outline.has_imports |= symbol.st_shndx == SHN_UNDEF && symbol.st_name != 0;
            }
        }
    }
    // A kernel's banner and the heading of its command line survive stripping.
    const auto has_text = [&](std::string_view text) { return as_text(contents).find(text) != text.npos; };
    outline.is_kernel = header.e_type == ET_EXEC && !outline.has_imports && has_text("Linux version ") &&
                        has_text("Kernel command line");
    return outline;
}

void require_executable(const std::string& name, const ElfOutline& outline) {
    if (outline.is_library) {
        throw Error(
            fmt::format("'{}' is a shared library, not a program; 'minuend asm' can link it with one, "
                        "and 'minuend disasm' shows it",
                        name));
    }
    if (outline.is_kernel) {
        throw Error(fmt::format("'{}' is a Linux kernel; run the boot image that ESI's "
                                "tools/make_boot_image.py makes of it, with --stack-size 536870912",
                                name));
    }
    if (!outline.has_entry_in_contents) {
        throw Error(fmt::format("cannot run {}: its entry point lies outside its contents", name));
    }
}

/// The imports that neither an input nor the linker defines, in the order of their first use.
std::vector<std::string> missing_imports(Module& module) {
    collect_globals(module);
    std::vector<std::string> missing;
    for (const ModuleSymbol& symbol : module.symbols) {
        if (symbol.is_referenced && !symbol.value && !symbol.fallback && symbol.binding == Binding::global &&
            !module.globals.contains(symbol.name) && !linker_symbols(module).contains(symbol.name)) {
            missing.push_back(symbol.name);
        }
    }
    return missing;
}

/// The two imports that best show why a program needs Linux: those for processes, signals and files go first.
std::span<const std::string> examples_of(std::vector<std::string>& missing) {
    constexpr std::string_view system_services[] = {"vfork",   "fork",   "execve",    "socket", "kill",
                                                    "opendir", "signal", "sigaction", "fopen",  "fopen64"};
    std::ranges::stable_sort(
        missing, {}, [&](const std::string& name) { return std::ranges::find(system_services, name); });
    return std::span(missing).first(std::min<std::size_t>(missing.size(), 2));
}

[[noreturn]] void fail_for_missing(const std::string& name, ElfOutline outline,
                                   std::vector<std::string> missing) {
    if (std::ranges::count(missing, system_call_entry) != 0) {
        throw Error(fmt::format("'{}' needs ESI Linux: it {}makes system calls through {}", name,
                                outline.needed_libraries.empty() ? "is statically linked, and " : "",
                                system_call_entry));
    }
    std::erase_if(outline.needed_libraries, [](const auto& each) { return each.starts_with("libc.so"); });
    const std::string libraries =
        outline.needed_libraries.empty()
            ? ""
            : fmt::format("uses {}, and ", fmt::join(outline.needed_libraries, ", "));
    const std::string examples = fmt::format("{}", fmt::join(examples_of(missing), " and "));
    throw Error(fmt::format(
        "'{}' needs ESI Linux: it {}imports {}", name, libraries,
        missing.size() > 2
            ? fmt::format("{} symbols that are not built in, such as {}", missing.size(), examples)
            : fmt::format("{}, which {} not built in", examples, missing.size() == 1 ? "is" : "are")));
}

/// Links a built-in library if an import is still missing, and returns whether it did.
bool add_library_if_needed(Module& module, const char* path) {
    if (missing_imports(module).empty()) {
        return false;
    }
    subleq_asm::add_input(module, {path, read_file(path, SourceText::max_bytes)}, {});
    return true;
}

void define_imports_as_labels(Module& module) {
    // An import gets room for the offsets that are added to it, so that they do not name the next import.
    constexpr std::int64_t max_offset = 4096;
    std::map<std::uint32_t, std::int64_t> offsets;
    module.fixups().for_each([&](const subleq_asm::Fixup& fixup) {
        if (fixup.value.base == Expression::Base::symbol && fixup.value.offset <= max_offset) {
            offsets[fixup.value.index] = std::max(offsets[fixup.value.index], fixup.value.offset);
        }
    });
    const Expression start{Expression::Base::section, static_cast<std::uint32_t>(module.sections.size()), 0};
    std::uint64_t size = 4; // the first word is for imports_label alone
    for (std::uint32_t index = 0; index < module.symbols.size(); ++index) {
        if (ModuleSymbol& symbol = module.symbols[index]; !symbol.value) {
            symbol = {.name = symbol.name, .value = start.plus(size), .is_label = true};
            size += offsets[index] / 4 * 4 + 4;
        }
    }
    if (size > 4) {
        module.reserve_image_bytes(size);
        module.symbols.push_back({.name = subleq_asm::imports_label, .value = start, .is_label = true});
        module.sections.push_back({.name = ".imports", .bytes = Bytes(size), .size = size, .alignment = 4});
    }
}

} // namespace

bool is_elf_with_imports(const std::string& path) {
    try {
        return subleq_asm::is_elf_file(path) &&
               read_outline(subleq_asm::read_input(path).contents).has_imports;
    } catch (const Error&) { // Linking the file reports what is wrong with it.
        return false;
    }
}

Program link_for_running(const LinkInput& file, const Target& target) {
    Module module(target);
    add_elf(module, file.name, file.contents);
    ElfOutline outline;
    try {
        outline = read_outline(file.contents);
    } catch (const Error& error) {
        throw Error(fmt::format("cannot link {}: {}", file.name, error.what()));
    }
    require_executable(file.name, outline);
    add_library_if_needed(module, runtime_path);
    const bool has_c_library = add_library_if_needed(module, c_library_path);
    if (auto missing = missing_imports(module); !missing.empty()) {
        fail_for_missing(file.name, std::move(outline), std::move(missing));
    }
    lay_out(module);
    Program program = link(module);
    program.name = file.name;
    if (has_c_library) {
        store_word(&program.image[end_of_input_mark_at], 4, end_of_input_mark);
    }
    return program;
}

Program link_for_disassembly(const LinkInput& file, const Target& target) {
    Module module(target);
    add_elf(module, file.name, file.contents);
    define_imports_as_labels(module);
    lay_out(module);
    Program program = link(module);
    program.name = file.name;
    return program;
}

} // namespace minuend::esi
