#include "hdl/core_builder.hpp"

#include "core/diagnostics.hpp"
#include "core/io/process.hpp"
#include "core/io/work_folder.hpp"
#include "hdl/binding/wrapper.hpp"
#include "hdl/builtin_cores.hpp"
#include "hdl/core_sources.hpp"
#include "hdl/parameters.hpp"
#include "hdl/toolchain.hpp"

#include <algorithm>
#include <fmt/format.h>
#include <sstream>

namespace minuend::hdl {
namespace {

using Words = std::vector<std::string>;

Words split_words(const std::string& text) {
    std::istringstream stream(text);
    return {std::istream_iterator<std::string>(stream), {}};
}

std::string text_of(const std::string& path) {
    return std::string(SourceText::read(path)->text());
}

/// The parameters that Verilator's output reports as not in the design.
Words undeclared_names(const std::string& output) {
    const std::size_t start = output.find("were not found in the design:");
    return start == std::string::npos ? Words{}
                                      : split_words(output.substr(start, output.find('\n', start) - start));
}

/// False if there are none to drop.
bool drop_undeclared(std::vector<Parameter>& parameters, const std::string& output) {
    const Words names = undeclared_names(output);
    return std::erase_if(parameters, [&](const Parameter& parameter) {
               return std::ranges::count(names, parameter.name) != 0;
           }) != 0;
}

/// A binding's parameters. A value that is the name of one of the machine's stands for that one's.
std::vector<Term> parameters_of(const CoreRequest& request, const std::vector<Parameter>& of_machine) {
    std::vector<Term> parameters = request.binding ? request.binding->parameters : std::vector<Term>{};
    for (Term& parameter : parameters) {
        if (const auto found = std::ranges::find(of_machine, parameter.text, &Parameter::name);
            found != of_machine.end()) {
            parameter.text =
                is_vhdl_path(request.files.front()) ? std::to_string(found->number()) : found->value;
        }
    }
    return parameters;
}

/// Builds a core into a shared library. Verilator is quick, so it runs every time, and only the compilation
/// of its output is cached. No change to an included file, a parameter or a tool can then be missed.
class CoreBuild {
public:
    CoreBuild(CoreRequest request, const subleq::SubleqMachine& machine)
        : request_(std::move(request)), spec_(machine.spec()), parameters_(all_parameters(machine)),
          bound_parameters_(parameters_of(request_, parameters_)),
          sources_(request_, bound_parameters_, work_) {}

    /// Returns the path of a shared library.
    std::string run() {
        if (request_.binding) {
            verilate_bound(*request_.binding);
        } else {
            verilate_standard();
        }
        return toolchain_.library("hdl/shim/plugin.cpp", {}, request_.waves);
    }

    /// Of a core with the project's ports.
    CoreInterface interface() {
        verilate_standard();
        return {top().empty() ? only_top() : top(), ports_in("model"), parameters_};
    }

private:
    const std::string& name() const {
        return request_.binding ? request_.binding->path : request_.files.front();
    }

    ToolResult verilate(const std::string& folder, const std::string& top, const Words& more) const {
        Words command = {verilator_program, "--cc",        "--prefix",   "Vcore",     "--Mdir",     folder,
                         "--assert",        "--no-timing", "-Wno-fatal", "-Wno-lint", "-Wno-style", "-O3"};
        if (request_.waves) {
            command.emplace_back("--trace-fst");
        }
        if (!top.empty()) {
            command.insert(command.end(), {"--top-module", top});
        }
        for (const std::string& source_folder : sources_.folders()) {
            command.insert(command.end(), {"-y", source_folder});
        }
        command.insert(command.end(), sources_.files().begin(), sources_.files().end());
        command.insert(command.end(), more.begin(), more.end());
        command.emplace_back("-Werror-MULTITOP");
        return run_tool(command, work_.folder());
    }

    void require_success(const ToolResult& result) const {
        if (!result.succeeded) {
            const bool has_many_tops = result.output.find("MULTITOP") != std::string::npos;
            throw Error(fmt::format("Verilator refused {}{}:\n{}", name(),
                                    has_many_tops ? "; choose its top module with --top" : "",
                                    sources_.with_real_names(result.output)));
        }
    }

    std::string top() const { return sources_.is_vhdl() ? in_lower_case(request_.top) : request_.top; }

    /// The module that nothing instantiates. Verilator's XML lists it first.
    std::string only_top() const {
        require_success(verilate("tree", "", {"--xml-only"}));
        const std::string tree = text_of(work_.path("tree/Vcore.xml"));
        const std::size_t start = tree.find('"', tree.find(" name=", tree.find("<module "))) + 1;
        return tree.substr(start, tree.find('"', start) - start);
    }

    std::vector<DeclaredPort> ports_in(const std::string& folder) const {
        return declared_ports(text_of(work_.path(folder + "/Vcore.h")));
    }

    void verilate_standard() {
        ToolResult result;
        do {
            Words settings;
            for (const Parameter& parameter : parameters_) {
                settings.push_back(fmt::format("-G{}={}", parameter.name, parameter.value));
            }
            result = verilate("model", top(), settings);
        } while (!result.succeeded && drop_undeclared(parameters_, result.output));
        require_success(result);
        check_ports(ports_in("model"), spec_.shape.word_bits, spec_.wrap, name());
    }

    /// The core is verilated by itself first, for the ports that its wrapper must connect.
    void verilate_bound(const Binding& binding) const {
        // GHDL has applied the generics.
        const std::vector<Term> parameters = sources_.is_vhdl() ? std::vector<Term>{} : bound_parameters_;
        Words settings = {"-Wno-BLKANDNBLK"};
        for (const Term& parameter : parameters) {
            settings.push_back(fmt::format("-G{}={}", parameter.key, parameter.text));
        }
        const ToolResult alone = verilate("alone", top(), settings);
        if (alone.output.find("--top-module '") != std::string::npos) {
            fail_at(binding.top.location,
                    fmt::format("top: the files have no module '{}'", binding.top.text));
        }
        for (const Term& parameter : parameters) {
            if (std::ranges::count(undeclared_names(alone.output), parameter.key) != 0) {
                fail_at(parameter.location,
                        fmt::format("{} has no parameter '{}'", binding.top.text, parameter.key));
            }
        }
        require_success(alone);

        const Wrapper wrapper(binding, ports_in("alone"), parameters, sources_.is_vhdl());
        work_.write(Wrapper::file_name, wrapper.text());
        const ToolResult whole = verilate(
            "model", Wrapper::module_name,
            {Wrapper::file_name, "-Wno-BLKANDNBLK", "--x-initial", binding.powers_up_zero ? "0" : "unique"});
        wrapper.report_errors(whole.output);
        require_success(whole);
    }

    CoreRequest request_;
    const subleq::Spec& spec_;
    std::vector<Parameter> parameters_;
    std::vector<Term> bound_parameters_;
    WorkFolder work_;
    CoreSources sources_;
    Toolchain toolchain_{work_, name(), request_.announce};
};

} // namespace

CoreRequest with_default_core(const subleq::SubleqMachine& machine, CoreRequest request) {
    if (request.files.empty()) {
        if (const std::optional<std::string> objection = rtl_objection(machine)) {
            throw Error(fmt::format("cannot simulate a core for {}: {}; --core takes one of your own",
                                    machine.description().name, *objection));
        }
        request.files = {"builtin:hdl/subleq_core.v"};
    }
    return request;
}

CoreMaker find_core(const subleq::SubleqMachine& machine, const CoreRequest& request) {
    CoreRequest wanted = with_default_core(machine, request);
    for (const BuiltinCore& core : builtin_cores()) {
        if (request.files.empty() && core.parameters == join_parameters(core_parameters(machine))) {
            return core.make;
        }
    }
    const std::string library = CoreBuild(std::move(wanted), machine).run();
    return reinterpret_cast<CoreMaker>(load_entry(library, "minuend_make_core"));
}

CoreInterface find_interface(const subleq::SubleqMachine& machine, const CoreRequest& request) {
    return CoreBuild(request, machine).interface();
}

} // namespace minuend::hdl
