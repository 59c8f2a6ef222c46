#include "hdl/core_sources.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/io/process.hpp"
#include "hdl/ghdl_repairs.hpp"

#include <algorithm>
#include <filesystem>
#include <fmt/core.h>

namespace minuend::hdl {
namespace {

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

std::string folder_of(const std::string& file) {
    return std::filesystem::path(file).remove_filename().string();
}

} // namespace

bool is_identifier(std::string_view text) {
    return !text.empty() && text.find_first_not_of(identifier_characters) == std::string_view::npos &&
           text.find_first_of("0123456789$") != 0;
}

std::string in_lower_case(std::string text) {
    std::ranges::transform(text, text.begin(), [](unsigned char letter) { return std::tolower(letter); });
    return text;
}

bool is_vhdl_path(std::string_view path) {
    return extension_of(path) == ".vhd" || extension_of(path) == ".vhdl";
}

CoreSources::CoreSources(const CoreRequest& request, const std::vector<Term>& generics,
                         const WorkFolder& work)
    : is_vhdl_(is_vhdl_path(request.files.front())) {
    for (const std::string& path : request.files) {
        if (is_vhdl_path(path) != is_vhdl_) {
            throw Error(fmt::format("{} and {} are in different languages; a core is all Verilog or all VHDL",
                                    request.files.front(), path));
        }
    }
    if (is_vhdl_) {
        translate_vhdl(request, generics, work);
    } else {
        copy_verilog(request, work);
    }
}

void CoreSources::copy_verilog(const CoreRequest& request, const WorkFolder& work) {
    std::string macros;
    for (const std::string& define : request.defines) {
        const std::size_t equals = define.find('=');
        macros += fmt::format("`undef {0}\n`define {0} {1}\n", define.substr(0, equals),
                              equals == std::string::npos ? "1" : define.substr(equals + 1));
    }
    work.write(files_.emplace_back("defines.sv"), macros);
    for (const std::string& path : request.files) {
        work.write(files_.emplace_back(fmt::format("source{}.sv", files_.size())),
                   fmt::format("`line 1 \"{}\" 0\n{}\n", plain_name(path), SourceText::read(path)->text()));
        real_names_.emplace_back(plain_name(path), path);
        link_folder(folder_of(path), work);
    }
    for (const std::string& folder : request.include_folders) {
        link_folder(folder.ends_with('/') ? folder : folder + '/', work);
    }
    if (request.binding) {
        link_folder(folder_of(request.binding->path), work);
    }
}

void CoreSources::link_folder(const std::string& folder, const WorkFolder& work) {
    const std::string& link = folders_.emplace_back(fmt::format("source_folder{}", folders_.size()));
    std::error_code shows_as_a_missing_include;
    std::filesystem::create_directory_symlink(std::filesystem::absolute(folder + '.'), work.path(link),
                                              shows_as_a_missing_include);
    real_names_.emplace_back(link + '/', folder);
}

void CoreSources::translate_vhdl(const CoreRequest& request, const std::vector<Term>& generics,
                                 const WorkFolder& work) {
    const std::string& name = request.files.front();
    if (!request.defines.empty() || !request.include_folders.empty()) {
        throw Error(fmt::format("{} is VHDL, which has neither macros nor included files", name));
    }
    // Assertions are left out, as GHDL would make even a warning end the simulation.
    std::vector<std::string> command = {"ghdl",
                                        "--synth",
                                        "--out=verilog",
                                        "--no-formal",
                                        "-fsynopsys",
                                        "-frelaxed",
                                        "--std=" + (request.binding ? request.binding->vhdl_standard : "08")};
    for (const Term& generic : generics) {
        command.push_back(fmt::format("-g{}={}", generic.key, generic.text));
    }
    for (const std::string& path : request.files) {
        work.write(command.emplace_back(fmt::format("source{}.vhd", real_names_.size())),
                   SourceText::read(path)->text());
        real_names_.emplace_back(command.back(), path);
    }
    command.emplace_back("-e");
    if (!request.top.empty()) {
        command.push_back(request.top);
    }
    ToolResult result;
    try {
        result = run_tool(command, work.folder());
    } catch (const Error& error) {
        throw Error(fmt::format("building {} needs GHDL (Debian: ghdl); {}", name, error.what()));
    }
    // GHDL's notes come before the Verilog.
    const std::size_t start = ('\n' + result.output).find("\nmodule ");
    if (result.succeeded && start != std::string::npos) {
        *std::ranges::find(command, "--out=verilog") = "--out=raw-vhdl";
        const ToolResult netlist = run_tool(command, work.folder());
        work.write(
            files_.emplace_back("translated_vhdl.v"),
            repair_ghdl_verilog(in_lower_case(result.output.substr(start)), in_lower_case(netlist.output)));
        return;
    }
    for (const Term& generic : generics) {
        if (result.output.find(fmt::format("no generic \"{}\"", in_lower_case(generic.key))) !=
            std::string::npos) {
            fail_at(generic.location, fmt::format("{} has no generic '{}'", request.top, generic.key));
        }
    }
    if (request.binding && result.output.find("cannot find entity or configuration") != std::string::npos) {
        fail_at(request.binding->top.location,
                fmt::format("top: the files have no entity '{}'", request.top));
    }
    throw Error(fmt::format("GHDL refused {}:\n{}", name, with_real_names(result.output)));
}

std::string CoreSources::with_real_names(std::string text) const {
    for (const auto& [plain, real] : real_names_) {
        replace_each(text, plain, real);
    }
    text.erase(text.find_last_not_of('\n') + 1);
    return text;
}

} // namespace minuend::hdl
