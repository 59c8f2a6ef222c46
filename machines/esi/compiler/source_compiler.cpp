#include "machines/esi/compiler/source_compiler.hpp"

#include "core/files.hpp"
#include "core/source.hpp"
#include "machines/esi/compiler/dependencies.hpp"
#include "machines/esi/compiler/memory_operands.hpp"
#include "machines/esi/compiler/platform.hpp"

#include <fmt/core.h>

namespace minuend::esi::compiler {

SourceCompiler::SourceCompiler(const Request& request, const Target& target) : request_(request) {
    for (const auto& [macro, setting] : {std::pair("ESI_SCREEN_WIDTH", "__screen_width"),
                                         std::pair("ESI_SCREEN_HEIGHT", "__screen_height")}) {
        if (const auto value = target.predefined.find(setting); value != target.predefined.end()) {
            flags_.push_back(fmt::format("-D{}={}", macro, value->second));
        }
    }
    for (const std::string& folder : request.include_folders) {
        flags_.insert(flags_.end(), {"-I", folder});
    }
    flags_ = flags_ + request.flags + Args{"-isystem", platform_headers()};
}

Args SourceCompiler::arguments_for(const Input& source) const {
    // A name that starts like a flag or a response file must not be taken for one.
    const std::string path = source.argument.size() > 1 && source.argument.find_first_of("-@") == 0
                                 ? "./" + source.argument
                                 : source.argument;
    switch (source.kind) {
    case Input::Kind::c: return flags_ + Args{"-xc", path};
    case Input::Kind::cxx:
        return Args{"-fno-exceptions", "-fno-rtti", "-fno-threadsafe-statics"} + flags_ + Args{"-xc++", path};
    default: return flags_ + Args{"-xassembler-with-cpp", path};
    }
}

void SourceCompiler::compile(const Input& source, const std::string& object) const {
    if (source.kind <= Input::Kind::cxx) {
        compile_c(source, object);
        return;
    }
    work_.write("assembly", pack_assembly(read_assembly(source)));
    work_.write("assembly.s",
                fmt::format(".section .esi.assembly\n.incbin {}\n", gas_string(work_.path("assembly"))));
    toolchain_.run({"-c", work_.path("assembly.s"), "-o", object});
}

void SourceCompiler::compile_c(const Input& source, const std::string& object) const {
    const std::string headers = work_.path("headers.d");
    const ToolResult result = toolchain_.attempt(arguments_for(source) + dependency_flags(flags_, headers) +
                                                 Args{"-c", "-o", object});
    note_dependencies(headers);
    if (result.succeeded || source.argument == "-") {
        Toolchain::finish(result);
        return;
    }
    // An "m" operand in a .word line makes the assembler fail. That is rare, so it is handled only now, by
    // compiling to assembly and rewriting that.
    const std::string listing = work_.path("inline.s");
    const ToolResult listed = toolchain_.attempt(arguments_for(source) + Args{"-S", "-o", listing});
    if (!listed.succeeded) {
        Toolchain::finish(result);
    }
    Toolchain::finish(listed);
    write_file(listing, rewrite_memory_operands(as_text(read_file(listing, SourceText::max_bytes))));
    toolchain_.run({"-c", listing, "-o", object});
}

AssemblySource SourceCompiler::read_assembly(const Input& source) const {
    std::string path = source.argument == "-" ? "/dev/stdin" : source.argument;
    if (source.kind == Input::Kind::preprocessed_assembly) {
        path = work_.path("preprocessed.s");
        const std::string headers = work_.path("headers.d");
        toolchain_.run(arguments_for(source) + dependency_flags(flags_, headers) +
                       Args{"-E", "-P", "-o", path});
        note_dependencies(headers);
    }
    return {source.argument, std::string(SourceText::read(path)->text()), request_.include_folders};
}

} // namespace minuend::esi::compiler
