#include "frontend/cosim/core_options.hpp"

#include "frontend/cli/failures.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/terminal/wording.hpp"
#include "hdl/core_sources.hpp"

#include <algorithm>
#include <filesystem>

namespace minuend {

void CoreOptions::add_to(std::vector<Option>& options) {
    options.insert(
        options.end(),
        {{"--core", "FILE",
          "Check your own core as it runs: a binding (.yaml), or Verilog or VHDL; repeat it for more files",
          &files},
         {"--top", "MODULE", "The top module of --core, if there are several", &top},
         {"-I,--include", "FOLDER", "Look here too for the core's included files and modules",
          &include_folders},
         {"-D,--define", "NAME[=VALUE]", "Define a Verilog macro for the core", &defines},
         {"--waive", "WHAT", "Allow a known difference: an instruction's address, or a coverage case",
          &waivers},
         {"--hang-after", "N", "Clocks without a finished instruction that make a hang (default 10000)",
          &hang_clocks}});
}

void CoreOptions::load(const Registry& registry, bool needs_core) {
    const std::pair<bool, const char*> given[] = {{!top.empty(), "--top"},
                                                  {!include_folders.empty(), "-I"},
                                                  {!defines.empty(), "-D"},
                                                  {needs_core && !waivers.empty(), "--waive"},
                                                  {needs_core && hang_clocks, "--hang-after"}};
    for (const auto& [is_set, flag] : given) {
        refuse_if(is_set && !is_given(), "{} needs --core", flag);
    }
    refuse_if(hang_clocks == 0, "--hang-after must be at least 1");
    for (const std::string& folder : include_folders) {
        std::error_code is_no_folder;
        refuse_if(!std::filesystem::is_directory(folder, is_no_folder), "-I: there is no folder '{}'",
                  folder);
    }
    for (const std::string& define : defines) {
        refuse_if(!hdl::is_identifier(define.substr(0, define.find('='))) ||
                      define.find('\n') != std::string::npos,
                  "-D: expected NAME or NAME=VALUE, not '{}'", define);
    }
    if (std::ranges::any_of(files, hdl::is_binding_path)) {
        refuse_if(files.size() != 1, "a binding lists all of its core's files; give --core once");
        refuse_if(!top.empty(), "a binding names its own top module; leave out --top");
        binding = std::make_shared<const hdl::Binding>(
            hdl::read_binding(registry, SourceText::read(files.front())));
    }
}

std::vector<FileUse> CoreOptions::named_files() const {
    std::vector<FileUse> uses;
    for (const std::string& file : files) {
        uses.push_back({"--core", file});
    }
    for (const std::string& file : binding ? binding->files : std::vector<std::string>{}) {
        uses.push_back({"a file of the core", file});
    }
    return uses;
}

std::string CoreOptions::as_typed() const {
    std::string text;
    const auto add = [&](const char* flag, const std::vector<std::string>& values) {
        for (const std::string& value : values) {
            text += value.empty() ? "" : fmt::format(" {} {}", flag, quoted_for_shell(value));
        }
    };
    add("--core", files);
    add("--top", {top});
    add("-I", include_folders);
    add("-D", defines);
    add("--waive", waivers);
    add("--hang-after", {hang_clocks ? std::to_string(*hang_clocks) : ""});
    return text;
}

MachineOptions CoreOptions::applied_to(MachineOptions options, const HostOptions& host) const {
    if (binding) {
        // A snapshot or a recording names its own machine.
        if (options.machine.empty() && options.restore.empty() && host.replay.empty()) {
            options.machine = binding->machine;
        }
        options.overrides.insert(options.overrides.begin(), binding->overrides.begin(),
                                 binding->overrides.end());
    }
    return options;
}

hdl::CoreRequest CoreOptions::request(bool quiet) const {
    hdl::CoreRequest request{.files = files,
                             .top = top,
                             .include_folders = include_folders,
                             .defines = defines,
                             .binding = binding};
    if (binding) {
        request.files = binding->files;
        request.top = binding->top.text;
        std::ranges::copy(binding->include_folders, std::back_inserter(request.include_folders));
        // The last definition of a macro holds.
        request.defines.insert(request.defines.begin(), binding->defines.begin(), binding->defines.end());
    }
    if (!quiet) {
        request.announce = note;
    }
    return request;
}

hdl::CheckOptions CoreOptions::checks() const {
    hdl::CheckOptions options{.comparison = hdl::Comparison::instructions, .binding = binding};
    options.hang_clocks = hang_clocks.value_or(options.hang_clocks);
    if (binding) {
        options.waivers = binding->waivers;
    }
    for (const std::string& waiver : waivers) {
        options.waivers.push_back({"--waive", waiver});
    }
    return options;
}

} // namespace minuend
