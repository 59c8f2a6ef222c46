#include "machines/esi/compiler/toolchain.hpp"

#include "core/error.hpp"
#include "core/text/printable.hpp"

#include <cstdio>
#include <fmt/core.h>

namespace minuend::esi::compiler {

namespace {

Args gcc_for_rv32im() {
    return {"riscv64-unknown-elf-gcc", "-march=rv32im", "-mabi=ilp32"};
}

/// ESI cannot load a misaligned word. `char` is signed, as in ESI's LLVM back end and as most programs
/// assume. picolibc declares the POSIX clocks only if the _POSIX macros are defined.
Args gcc_with_library() {
    return gcc_for_rv32im() + Args{"--specs=picolibc.specs",
                                   "-mstrict-align",
                                   "-fsigned-char",
                                   "-ffunction-sections",
                                   "-fdata-sections",
                                   "-D__ESI__",
                                   "-D__ILP32__",
                                   "-D_POSIX_TIMERS=200809L",
                                   "-D_POSIX_MONOTONIC_CLOCK=200809L"};
}

[[noreturn]] void fail_for_packages(std::string_view cause) {
    throw Error(fmt::format("compiling C needs the packages gcc-riscv64-unknown-elf and "
                            "picolibc-riscv64-unknown-elf ({})",
                            cause.substr(0, cause.find('\n'))));
}

} // namespace

Toolchain::Toolchain() {
    ToolResult macros;
    try {
        macros = run_tool(gcc_with_library() + Args{"-E", "-dM", "-include", "picolibc.h", "-xc", "-"}, ".");
    } catch (const Error& error) {
        fail_for_packages(error.what());
    }
    if (!macros.succeeded) {
        fail_for_packages(macros.output);
    }
    identity_ = std::move(macros.output);
}

ToolResult Toolchain::attempt(const Args& arguments, const std::string& folder) const {
    return run_tool(gcc_with_library() + arguments + Args{"-fdiagnostics-color=never"}, folder,
                    ToolStreams::shared);
}

void Toolchain::combine(const Args& objects, const std::string& output, const std::string& folder) const {
    finish(run_tool(gcc_for_rv32im() + Args{"-r", "-nostdlib", "-o", output} + objects, folder));
}

void Toolchain::finish(const ToolResult& result) {
    if (!result.succeeded) {
        throw SourceError(result.output.empty() ? "minuend: error: gcc failed without a message"
                                                : result.output);
    }
    std::fputs(printable_text(result.output).c_str(), stderr);
}

std::string gas_string(std::string_view text) {
    std::string result = "\"";
    for (const char each : text) {
        const bool is_plain = each >= ' ' && each <= '~' && each != '"' && each != '\\';
        result += is_plain ? std::string(1, each) : fmt::format("\\{:03o}", static_cast<unsigned char>(each));
    }
    return result + '"';
}

} // namespace minuend::esi::compiler
