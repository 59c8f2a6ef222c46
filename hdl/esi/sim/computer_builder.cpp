#include "hdl/esi/sim/computer_builder.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/io/process.hpp"

#include <fmt/format.h>
#include <map>

namespace minuend::soc {
namespace {

/// Puts each module in the work folder under its own name, which is where Verilator looks for it.
void unpack_modules(const WorkFolder& work, const std::vector<std::string>& replacements) {
    std::map<std::string, std::string> paths{{"subleq_core", "builtin:hdl/subleq_core.v"},
                                             {"uart_rx", "builtin:hdl/common/uart_rx.v"},
                                             {"uart_tx", "builtin:hdl/common/uart_tx.v"}};
    for (const std::string& module : builtin_stems("hdl/esi/", ".v")) {
        paths[module] = fmt::format("builtin:hdl/esi/{}.v", module);
    }
    for (const std::string& path : replacements) {
        if (!paths.contains(stem_of(path))) {
            std::string names;
            for (const auto& [module, builtin] : paths) {
                names += fmt::format("{}{}.v", names.empty() ? "" : ", ", module);
            }
            throw Error(fmt::format("'{}' must have the name of the file that it replaces: {}", path, names));
        }
        paths[stem_of(path)] = path;
    }
    for (const auto& [module, path] : paths) {
        work.write(module + ".v", SourceText::read(path)->text());
    }
}

void verilate(const WorkFolder& work, const Design& design, bool waves) {
    std::vector<std::string> command = {hdl::verilator_program, "esi_computer.v", "--cc", "-O3", "--assert"};
    command.insert(command.end(), {"--prefix", "Vcomputer", "--Mdir", "model", "--no-timing", "-Wno-fatal"});
    if (waves) {
        command.emplace_back("--trace-fst");
    }
    for (const std::string& parameter : design.parameters) {
        command.push_back("-G" + parameter);
    }
    ToolResult result = run_tool(command, work.folder());
    if (!result.succeeded) {
        result.output.erase(result.output.find_last_not_of('\n') + 1);
        throw Error("Verilator refused the computer:\n" + result.output);
    }
}

} // namespace

ComputerMaker build_computer(const Design& design, const BuildOptions& options) {
    const WorkFolder work;
    unpack_modules(work, options.replacements);
    const hdl::Toolchain toolchain(work, "the Verilog computer", options.announce);
    verilate(work, design, options.waves);
    const std::string library =
        toolchain.library("hdl/esi/shim/plugin.cpp", {"hdl/esi/shim/computer.hpp"}, options.waves);
    return reinterpret_cast<ComputerMaker>(hdl::load_entry(library, "minuend_make_computer"));
}

} // namespace minuend::soc
