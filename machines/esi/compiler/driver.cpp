#include "machines/esi/compiler/driver.hpp"

#include "core/files.hpp"
#include "core/numbers.hpp"
#include "core/words.hpp"
#include "machines/esi/boot_area.hpp"
#include "machines/esi/compiler/dependencies.hpp"
#include "machines/esi/compiler/line_table.hpp"
#include "machines/esi/compiler/link_files.hpp"
#include "machines/esi/compiler/link_messages.hpp"
#include "machines/esi/compiler/platform.hpp"
#include "machines/esi/compiler/source_compiler.hpp"
#include "machines/subleq/asm/limits.hpp"
#include "machines/subleq/asm/unit.hpp"

#include <algorithm>
#include <filesystem>
#include <fmt/core.h>
#include <utility>

namespace minuend::esi::compiler {

namespace {

/// The program uses the RAM below the screen.
std::uint32_t usable_ram_end(const Target& target) {
    return std::min<Address>({target.memory_end, target.framebuffer.value_or(target.memory_end), 0x7FFF0000});
}

struct CompiledInputs {
    Args for_linker;
    std::vector<AssemblySource> assembly;
};

/// The archive that `-lNAME` stands for in the request's own -L folders; empty if there is none.
std::string find_archive(const Request& request, const std::string& flag) {
    for (const Input& input : request.inputs) {
        if (input.argument.starts_with("-L")) {
            std::string path = fmt::format("{}/lib{}.a", input.argument.substr(2), flag.substr(2));
            if (file_exists(path)) {
                return path;
            }
        }
    }
    return {};
}

CompiledInputs compile_inputs(const Request& request, const SourceCompiler& sources) {
    CompiledInputs compiled;
    std::set<std::string> searched;
    for (const Input& input : request.inputs) {
        if (input.kind <= Input::Kind::cxx) {
            const std::string folder = sources.work().path(std::to_string(compiled.for_linker.size()));
            prepare_folder(folder);
            compiled.for_linker.push_back(fmt::format("{}/{}.o", folder, stem_of(input.argument)));
            sources.compile(input, compiled.for_linker.back());
        } else if (input.kind != Input::Kind::for_linker) {
            compiled.assembly.push_back(sources.read_assembly(input));
        } else {
            compiled.for_linker.push_back(input.argument);
            const std::string path =
                input.argument.starts_with("-l") ? find_archive(request, input.argument) : input.argument;
            if (!path.starts_with('-') && file_exists(path) && searched.insert(path).second) {
                for (AssemblySource& source :
                     unpack_assembly(read_file(path, subleq_asm::limits::image_bytes), path)) {
                    compiled.assembly.push_back(std::move(source));
                }
            }
        }
    }
    return compiled;
}

Bytes link_riscv(const Request& request, const SourceCompiler& sources, const Args& inputs,
                 const AssemblyModule& assembly, std::uint32_t ram_end) {
    const WorkFolder& work = sources.work();
    const std::string path = work.path("program.elf");
    ToolResult result = sources.toolchain().attempt(
        request.flags + Args{"-nostartfiles", "-static", "-Wl,--emit-relocs", "-o", path} +
        write_link_files(work, request, assembly, ram_end) + inputs +
        Args{platform_object(sources.toolchain()), "-Wl,--no-warn-rwx-segments",
             "-Wl,--wrap=vfprintf,--wrap=vfscanf"});
    result.output = rewrite_link_messages(std::move(result.output), work.folder());
    Toolchain::finish(result);
    return read_file(path, 2 * subleq_asm::limits::image_bytes);
}

void check_data_fits(const Executable& executable, std::uint32_t ram_end) {
    const ElfSymbol* stack_top = executable.find_global("__c_stack_top");
    if (stack_top == nullptr) {
        throw Error("the program was linked with another script than Minuend's");
    }
    if (executable.zeros_end > ram_end ||
        stack_top->address < executable.start + executable.memory.size() + 16) {
        const ElfSymbol& largest = *std::ranges::max_element(executable.symbols, {}, &ElfSymbol::size);
        throw Error(fmt::format("the program is too large for {} of memory; its largest part is '{}', at {}",
                                format_bytes(ram_end), source_name(largest.name),
                                format_bytes(largest.size)));
    }
}

/// Joins the lines of the assembly and of the C, with one entry for each range that has no source.
std::vector<SourceLine> join_lines(std::vector<SourceLine> lines, const std::vector<SourceLine>& of_c,
                                   const Executable& executable, Address code_end) {
    lines.push_back({executable.start});
    lines.insert(lines.end(), of_c.begin(), of_c.end());
    lines.push_back({code_end});
    bool follows_source = false;
    std::erase_if(lines, [&](const SourceLine& line) {
        const bool has_source = line.location.source != nullptr;
        return !std::exchange(follows_source, has_source) && !has_source;
    });
    return lines;
}

} // namespace

BuiltProgram build_program(const Request& request, const Target& target) {
    constexpr std::uint32_t min_stack = 64 << 10;
    const SourceCompiler sources(request, target);
    const CompiledInputs inputs = compile_inputs(request, sources);
    AssemblyModule assembly(target, inputs.assembly, request.runtime);
    const std::uint32_t ram_end = usable_ram_end(target);

    BuiltProgram built{.executable = link_riscv(request, sources, inputs.for_linker, assembly, ram_end)};
    Executable executable = read_executable(built.executable);
    executable.is_aligned = !request.allows_misalignment;
    check_data_fits(executable, ram_end);
    const std::uint32_t stack_top = executable.find_global("__c_stack_top")->address;
    const auto limit = static_cast<std::uint32_t>(
        std::min<std::uint64_t>(subleq_asm::limits::image_bytes, stack_top - std::min(stack_top, min_stack)));
    Translation translation = translate(executable, assembly.imports(), assembly.undefined(), limit);
    const std::vector<SourceLine> lines = translated_lines(built.executable, translation.origins);
    const Address code_end = translation.code_end;

    Program& program = built.program = assembly.link_with(executable, std::move(translation));
    program.name = request.inputs.front().argument;
    program.lines = join_lines(std::move(program.lines), lines, executable, code_end);
    program.is_compiled = true;
    store_word(&program.image[end_of_input_mark_at], 4, end_of_input_mark);
    return built;
}

void log_includes(const Request& request, const Target& target) {
    const SourceCompiler sources(request, target);
    for (const Input& input : request.inputs) {
        std::error_code missing;
        if (input.kind == Input::Kind::for_linker ||
            !std::filesystem::is_regular_file(input.argument, missing)) {
            continue;
        }
        if (input.kind != Input::Kind::assembly) {
            const std::string rule = sources.work().path("includes.d");
            sources.toolchain().attempt(without_dependency_flags(sources.arguments_for(input)) +
                                        Args{"-M", "-MG", "-MT", "x", "-MF", rule});
            note_dependencies(rule);
        }
        if (input.kind > Input::Kind::cxx) {
            try {
                Module module(target);
                const AssemblySource source = sources.read_assembly(input);
                assemble_source(module, SourceText::from_bytes(source.name, source.text),
                                source.include_folders);
            } catch (const Error&) { // The includes up to the error have been logged.
                continue;
            }
        }
    }
}

void compile_object(const Request& request, const Input& source, const Target& target,
                    const std::string& output) {
    SourceCompiler(request, target).compile(source, output);
}

void run_gcc(const Request& request, const Target& target) {
    const SourceCompiler sources(request, target);
    if (request.inputs.empty()) {
        sources.toolchain().run(request.flags);
    }
    for (const Input& input : request.inputs) {
        if (input.kind != Input::Kind::for_linker) {
            sources.toolchain().run(sources.arguments_for(input));
        }
    }
}

} // namespace minuend::esi::compiler
