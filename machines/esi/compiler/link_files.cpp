#include "machines/esi/compiler/link_files.hpp"

#include "core/files.hpp"
#include "machines/subleq/asm/limits.hpp"

#include <fmt/core.h>

namespace minuend::esi::compiler {

namespace {

/// Functions are aligned to 16 bytes, which leaves room for the jump to an entry stub. The only thread uses
/// the TLS template in place. Zeroed data lies at the top, so that the translated code can follow the other
/// data. Later versions of picolibc find constructors by the `bothinit` names, and run atexit as a
/// destructor.
constexpr const char* script_text = R"(ENTRY(__c_start)
SECTIONS {{
    . = {start:#x};
    .text : SUBALIGN(16) {{ *(.text .text.*) . = ALIGN(16); }}
    .rodata : {{ *(.rodata .rodata.* .srodata .srodata.*) }}
    .data : {{
        . = ALIGN(4);
        __preinit_array_start = .; KEEP(*(.preinit_array)) __preinit_array_end = .;
        __init_array_start = .; KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) .init_array)) __init_array_end = .;
        __bothinit_array_start = __preinit_array_start; __bothinit_array_end = __init_array_end;
        __fini_array_start = .; KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*) .fini_array))
        KEEP(*(.fini_array_onexit)) __fini_array_end = .;
        *(.data .data.* .sdata .sdata.* .got .got.*)
    }}
    .tdata : {{ *(.tdata .tdata.*) }}
    .tbss : {{ *(.tbss .tbss.* .tcommon) }}
    . += SIZEOF(.tbss) + ALIGNOF(.tbss);
    .data.end : {{ . = ALIGN(4); __c_data_end = .; LONG(0) }}
    __c_zeros_size = SIZEOF(.bss) + ALIGNOF(.bss) + 1024;
    . = __c_zeros_size < {end:#x} - . ? ({end:#x} - __c_zeros_size) & ~15 : .;
    __c_stack_top = .;
    . += 256;
    .bss : {{ *(.bss .bss.* .sbss .sbss.* .noinit .noinit.* COMMON) }}
    /DISCARD/ : {{ *(.eh_frame .eh_frame.* .note .note.* .esi.assembly) }}
}}
)";

std::string symbols_text(const AssemblyModule& assembly) {
    std::string text;
    for (const AssemblyModule::Export& symbol : assembly.exports()) {
        text += fmt::format("{0} {1}\n.set {1}, {2:#x}\n", symbol.is_weak ? ".weak" : ".globl",
                            gas_string(symbol.name), symbol.address);
    }
    return text;
}

std::string arguments_text(const Request& request) {
    std::string pointers = fmt::format(".data\n.balign 4\n.globl __c_argument_count, __c_arguments\n"
                                       "__c_argument_count: .word {}\n__c_arguments:\n",
                                       request.arguments.size() + 1);
    std::string strings;
    std::size_t index = 0;
    for (const std::string& argument : Args{request.program_name} + request.arguments) {
        pointers += fmt::format(".word .Largument{}\n", index);
        strings += fmt::format(".Largument{}: .asciz {}\n", index++, gas_string(argument));
    }
    return pointers + ".word 0\n" + strings;
}

/// The table is `struct embedded_file` of firmware/esi/c/files.h.
std::string files_text(const WorkFolder& work, const Request& request) {
    std::string table = ".balign 4\n.globl __c_embedded_files\n__c_embedded_files:\n";
    std::string contents;
    for (std::size_t index = 0; index < request.files.size(); ++index) {
        const Bytes bytes = read_file(request.files[index].path, subleq_asm::limits::image_bytes);
        const std::string copy = fmt::format("file{}", index);
        work.write(copy, as_text(bytes));
        table += fmt::format(".word .Lname{0}, .Lfile{0}, {1}\n", index, bytes.size());
        contents += fmt::format(".Lname{0}: .asciz {1}\n.balign 4\n.Lfile{0}:\n", index,
                                gas_string(request.files[index].name));
        contents += bytes.empty() ? "" : fmt::format(".incbin {}\n", gas_string(work.path(copy)));
    }
    return table + ".word 0\n" + contents + ".balign 4\n";
}

} // namespace

Args write_link_files(const WorkFolder& work, const Request& request, const AssemblyModule& assembly,
                      std::uint32_t ram_end) {
    constexpr std::uint32_t alignment = 256;
    const std::uint32_t start = (assembly.end() + alignment - 1) / alignment * alignment;
    work.write("program.ld", fmt::format(script_text, fmt::arg("start", start), fmt::arg("end", ram_end)));
    work.write("tables.s", symbols_text(assembly) + arguments_text(request) + files_text(work, request));
    Args arguments{"-T", work.path("program.ld"), work.path("tables.s")};
    for (const std::string& name : assembly.undefined()) {
        arguments.insert(arguments.end(), {"-u", name});
    }
    return arguments;
}

} // namespace minuend::esi::compiler
