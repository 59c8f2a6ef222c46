#include "hdl/toolchain.hpp"

#include "core/error.hpp"
#include "core/io/cache.hpp"
#include "core/io/process.hpp"
#include "core/source.hpp"

#include <cstdlib>
#include <dlfcn.h>
#include <filesystem>
#include <fmt/format.h>
#include <iterator>
#include <set>
#include <sstream>

namespace minuend::hdl {

Toolchain::Toolchain(const WorkFolder& work, std::string subject, Announce announce)
    : work_(work), subject_(std::move(subject)), announce_(std::move(announce)) {
    const char* chosen = std::getenv("CXX");
    std::istringstream words(chosen != nullptr ? chosen : "");
    compiler_.assign(std::istream_iterator<std::string>(words), {});
    if (compiler_.empty()) {
        compiler_ = {"c++"};
    }
    try {
        std::vector<std::string> version = compiler_;
        version.emplace_back("--version");
        identity_ = output_of({verilator_program, "--version"}) + output_of(version);
        runtime_folder_ = output_of({verilator_program, "--getenv", "VERILATOR_ROOT"}) + "/include";
    } catch (const Error& error) {
        throw Error(fmt::format("building {} needs Verilator and a C++ compiler (Debian: verilator, g++); {}",
                                subject_, error.what()));
    }
    compiler_.insert(compiler_.end(), {"-std=c++20", "-w", "-fPIC", "-fvisibility=hidden", "-pthread", "-I.",
                                       "-I" + runtime_folder_, "-I" + runtime_folder_ + "/vltstd"});
    identity_ += fmt::format(" {}", fmt::join(compiler_, " "));
    for (const char* file : {"core.hpp", "verilated_core.hpp", "plugin.cpp", "runtime.cpp"}) {
        identity_ += unpack(fmt::format("hdl/shim/{}", file));
    }
}

std::string Toolchain::library(const std::string& plugin, const std::vector<std::string>& headers,
                               bool waves) const {
    std::string key = identity_ + unpack(plugin) + gather_model(plugin);
    for (const std::string& header : headers) {
        key += unpack(header);
    }
    return cached_file("cores", key, ".so", [&](const std::string& path) {
        std::vector<std::string> arguments = {
            "-O1", "-shared", "-Wl,--no-undefined", "-Imodel", "whole_model.cpp", "-o", path};
        arguments.push_back(runtime_object("hdl/shim/runtime.cpp", "runtime"));
        if (waves) {
            arguments.insert(arguments.end(),
                             {runtime_object(runtime_folder_ + "/verilated_fst_c.cpp", "wave writer"),
                              "-DVM_TRACE", "-lz"});
        }
        compile("compiling " + subject_, arguments);
    });
}

std::string Toolchain::output_of(const std::vector<std::string>& command) const {
    ToolResult result = run_tool(command, work_.folder());
    result.output.erase(result.output.find_last_not_of('\n') + 1);
    if (!result.succeeded) {
        throw Error(
            fmt::format("{} failed while building {}:\n{}", command.front(), subject_, result.output));
    }
    return result.output;
}

std::string Toolchain::unpack(const std::string& name) const {
    std::string text(SourceText::read("builtin:" + name)->text());
    work_.write(name, text);
    return text;
}

/// Writes one file that includes all of the model, and returns all of the model's text.
std::string Toolchain::gather_model(const std::string& plugin) const {
    namespace fs = std::filesystem;
    std::string includes = fmt::format("#include \"{}\"\n", plugin);
    std::string text;
    for (const fs::path& file : std::set<fs::path>(fs::directory_iterator(work_.path("model")), {})) {
        if (file.extension() == ".cpp") {
            includes += fmt::format("#include \"{}\"\n", file.filename().string());
        }
        if (file.extension() == ".cpp" || file.extension() == ".h") {
            text += SourceText::read(file)->text();
        }
    }
    work_.write("whole_model.cpp", includes);
    return text;
}

void Toolchain::compile(const std::string& message, const std::vector<std::string>& arguments) const {
    if (announce_) {
        announce_(message);
    }
    std::vector<std::string> command = compiler_;
    command.insert(command.end(), arguments.begin(), arguments.end());
    output_of(command);
}

std::string Toolchain::runtime_object(const std::string& source, const char* what) const {
    return cached_file("cores", identity_ + source, ".o", [&](const std::string& path) {
        compile(fmt::format("compiling Verilator's {}, once for all cores", what),
                {"-O1", "-c", source, "-o", path});
    });
}

void* load_entry(const std::string& library, const char* function) {
    void* handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
    void* entry = handle != nullptr ? dlsym(handle, function) : nullptr;
    if (entry == nullptr) {
        throw Error(
            fmt::format("cannot load a built core: {}; XDG_CACHE_HOME chooses where it is kept", dlerror()));
    }
    return entry;
}

} // namespace minuend::hdl
