#include "hdl/core_builder.hpp"

#include "core/error.hpp"
#include "core/io/cache.hpp"
#include "core/io/process.hpp"
#include "core/io/work_folder.hpp"
#include "hdl/builtin_cores.hpp"
#include "hdl/parameters.hpp"

#include <algorithm>
#include <cstdlib>
#include <dlfcn.h>
#include <filesystem>
#include <fmt/format.h>
#include <sstream>

namespace minuend::hdl {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

// The `verilator` script would pass our arguments through a shell.
constexpr const char* verilator = "verilator_bin";
constexpr const char* shim_files[] = {"hdl/shim/core.hpp", "hdl/shim/verilated_core.hpp",
                                      "hdl/shim/plugin.cpp", "hdl/shim/runtime.cpp"};

Words split_words(const std::string& text) {
    std::istringstream stream(text);
    return {std::istream_iterator<std::string>(stream), {}};
}

std::string text_of(const std::string& path) {
    return std::string(SourceText::read(path)->text());
}

std::string without_line_end(std::string text) {
    text.erase(text.find_last_not_of('\n') + 1);
    return text;
}

void replace_each(std::string& text, const std::string& from, const std::string& to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
}

std::string plain_name(std::string path) {
    const auto is_special = [](unsigned char c) {
        return c <= ' ' || c == '"' || c == '\\' || c == '%' || c == '`';
    };
    std::replace_if(path.begin(), path.end(), is_special, '_');
    return path;
}

std::string folder_link(std::size_t index) {
    return fmt::format("source_folder{}", index);
}

/// Drops the parameters that Verilator's output reports as not in the design. False if there are none.
bool drop_undeclared(std::vector<Parameter>& parameters, const std::string& output) {
    const std::size_t start = output.find("were not found in the design:");
    if (start == std::string::npos) {
        return false;
    }
    const Words names = split_words(output.substr(start, output.find('\n', start) - start));
    return std::erase_if(parameters, [&](const Parameter& parameter) {
               return std::ranges::count(names, parameter.name) != 0;
           }) != 0;
}

/// Builds a core into a shared library. Verilator is quick, so it runs every time, and only the compilation
/// of its output is cached. No change to an included file, a parameter or a tool can then be missed.
class CoreBuild {
public:
    explicit CoreBuild(CoreRequest request) : request_(std::move(request)) {}

    /// Returns the path of a shared library.
    std::string run(const std::vector<Parameter>& parameters, unsigned word_bits) {
        find_tools();
        verilate(parameters);
        check_ports(text_of(work_.path("model/Vcore.h")), word_bits, name());
        const std::string model = gather_model();
        return cached_file("cores", toolchain_ + model, ".so",
                           [&](const std::string& path) { link_library(path); });
    }

private:
    const std::string& name() const { return request_.files.front(); }

    void announce(const std::string& text) const {
        if (request_.announce) {
            request_.announce(text);
        }
    }

    std::string output_of(const Words& command) const {
        const ToolResult result = run_tool(command, work_.folder());
        if (!result.succeeded) {
            throw Error(fmt::format("{} failed while building {}:\n{}", command.front(), name(),
                                    without_line_end(result.output)));
        }
        return without_line_end(result.output);
    }

    void find_tools() {
        const char* chosen = std::getenv("CXX");
        compiler_ = split_words(chosen != nullptr ? chosen : "");
        if (compiler_.empty()) {
            compiler_ = {"c++"};
        }
        try {
            Words version = compiler_;
            version.emplace_back("--version");
            toolchain_ = output_of({verilator, "--version"}) + output_of(version);
            runtime_folder_ = output_of({verilator, "--getenv", "VERILATOR_ROOT"}) + "/include";
        } catch (const Error& error) {
            throw Error(
                fmt::format("building {} needs Verilator and a C++ compiler (Debian: verilator, g++); {}",
                            name(), error.what()));
        }
        compiler_.insert(compiler_.end(),
                         {"-std=c++20", "-w", "-fPIC", "-fvisibility=hidden", "-pthread", "-I.",
                          "-I" + runtime_folder_, "-I" + runtime_folder_ + "/vltstd"});
        toolchain_ += fmt::format(" {}", fmt::join(compiler_, " "));
        for (const char* file : shim_files) {
            const std::string text = text_of(fmt::format("builtin:{}", file));
            work_.write(file, text);
            toolchain_ += text;
        }
    }

    /// Verilator expands `$` in paths and ends them at blanks. So it is given clean copies of the files
    /// and links to their folders, under plain names.
    Words copy_sources() const {
        Words arguments;
        for (std::size_t i = 0; i < request_.files.size(); ++i) {
            const std::string& path = request_.files[i];
            const std::string copy = fmt::format("source{}.sv", i);
            work_.write(copy, fmt::format("`line 1 \"{}\" 0\n{}\n", plain_name(path), text_of(path)));
            std::error_code shows_as_a_missing_include;
            fs::create_directory_symlink(fs::absolute(path).parent_path(), work_.path(folder_link(i)),
                                         shows_as_a_missing_include);
            arguments.insert(arguments.end(), {"-y", folder_link(i), copy});
        }
        return arguments;
    }

    std::string with_real_names(std::string text) const {
        for (std::size_t i = 0; i < request_.files.size(); ++i) {
            const std::string& path = request_.files[i];
            replace_each(text, plain_name(path), path);
            replace_each(text, folder_link(i) + '/', fs::path(path).remove_filename().string());
        }
        return without_line_end(text);
    }

    void verilate(std::vector<Parameter> parameters) const {
        Words command = {verilator,  "--cc",        "--prefix",   "Vcore",     "--Mdir",     "model",
                         "--assert", "--no-timing", "-Wno-fatal", "-Wno-lint", "-Wno-style", "-O3"};
        if (request_.waves) {
            command.emplace_back("--trace-fst");
        }
        if (!request_.top.empty()) {
            command.insert(command.end(), {"--top-module", request_.top});
        }
        const Words sources = copy_sources();
        command.insert(command.end(), sources.begin(), sources.end());
        command.emplace_back("-Werror-MULTITOP");

        ToolResult result;
        do {
            Words attempt = command;
            for (const Parameter& parameter : parameters) {
                attempt.push_back(fmt::format("-G{}={}", parameter.name, parameter.value));
            }
            result = run_tool(attempt, work_.folder());
        } while (!result.succeeded && drop_undeclared(parameters, result.output));
        if (!result.succeeded) {
            const bool has_many_tops = result.output.find("MULTITOP") != std::string::npos;
            throw Error(fmt::format("Verilator refused {}{}:\n{}", name(),
                                    has_many_tops ? "; choose its top module with --top" : "",
                                    with_real_names(result.output)));
        }
    }

    /// Writes one file that includes all of the model, and returns all of the model's text.
    std::string gather_model() const {
        std::vector<fs::path> files{fs::directory_iterator(work_.path("model")), {}};
        std::sort(files.begin(), files.end());
        std::string includes = "#include \"hdl/shim/plugin.cpp\"\n";
        std::string text;
        for (const fs::path& file : files) {
            if (file.extension() == ".cpp") {
                includes += fmt::format("#include \"{}\"\n", file.filename().string());
            }
            if (file.extension() == ".cpp" || file.extension() == ".h") {
                text += text_of(file);
            }
        }
        work_.write("whole_core.cpp", includes);
        return text;
    }

    void compile(const Words& arguments) const {
        Words command = compiler_;
        command.insert(command.end(), arguments.begin(), arguments.end());
        output_of(command);
    }

    std::string runtime_object(const std::string& source, const char* what) const {
        return cached_file("cores", toolchain_ + source, ".o", [&](const std::string& path) {
            announce(fmt::format("compiling Verilator's {}, once for all cores", what));
            compile({"-O1", "-c", source, "-o", path});
        });
    }

    void link_library(const std::string& path) const {
        Words arguments = {"-O1", "-shared", "-Wl,--no-undefined", "-Imodel", "whole_core.cpp", "-o", path};
        arguments.push_back(runtime_object("hdl/shim/runtime.cpp", "runtime"));
        if (request_.waves) {
            arguments.insert(arguments.end(),
                             {runtime_object(runtime_folder_ + "/verilated_fst_c.cpp", "wave writer"),
                              "-DVM_TRACE", "-lz"});
        }
        announce(fmt::format("compiling {}", name()));
        compile(arguments);
    }

    CoreRequest request_;
    WorkFolder work_;
    Words compiler_;
    std::string runtime_folder_;
    std::string toolchain_; ///< all that a compiled file depends on besides its own source
};

/// The library stays loaded: Verilator's runtime leaves thread-local objects behind.
CoreMaker load_core_library(const std::string& path) {
    void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    void* entry = library != nullptr ? dlsym(library, "minuend_make_core") : nullptr;
    if (entry == nullptr) {
        throw Error(
            fmt::format("cannot load a built core: {}; XDG_CACHE_HOME chooses where it is kept", dlerror()));
    }
    return reinterpret_cast<CoreMaker>(entry);
}

} // namespace

CoreMaker find_core(const subleq::SubleqMachine& machine, const CoreRequest& request) {
    const std::vector<Parameter> parameters = core_parameters(machine);
    CoreRequest wanted = request;
    if (wanted.files.empty()) {
        for (const BuiltinCore& core : builtin_cores()) {
            if (core.parameters == join_parameters(parameters)) {
                return core.make;
            }
        }
        wanted.files = {"builtin:hdl/subleq_core.v"};
    }
    return load_core_library(CoreBuild(std::move(wanted)).run(parameters, machine.spec().shape.word_bits));
}

} // namespace minuend::hdl
