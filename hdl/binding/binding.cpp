#include "hdl/binding/binding.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "hdl/core_sources.hpp"
#include "machines/loader.hpp"

#include <algorithm>
#include <filesystem>
#include <fmt/core.h>

namespace minuend::hdl {
namespace {

Term term_of(const Node& value, const std::string& key) {
    if (value.text.find_first_not_of(' ') == std::string::npos ||
        value.text.find('\n') != std::string::npos) {
        fail_at(value.location, fmt::format("{}: expected a name or a value, on one line", key));
    }
    return {key, value.text, value.location};
}

Term term_of(const Settings& map, const std::string& key) {
    return map.has(key) ? term_of(map.node(key), key) : Term{};
}

std::vector<Term> terms_of(const Settings& map, const std::string& key) {
    std::vector<Term> terms;
    for (const Node& item : map.node(key).items) {
        terms.push_back(term_of(item, key));
    }
    return terms;
}

/// The entries of a map whose keys are names in the core.
std::vector<Node> named_values(const Settings& top, const std::string& key) {
    if (!top.has(key)) {
        return {};
    }
    if (top.node(key).kind != Node::Kind::map) {
        top.fail(key, fmt::format("{}: expected a map of names and values, as in {{NAME: 1}}", key));
    }
    for (const Node& item : top.node(key).items) {
        if (!is_identifier(item.key)) {
            fail_at(item.key_location, fmt::format("{}: '{}' is not a plain name", key, item.key));
        }
        if (item.kind == Node::Kind::list || item.kind == Node::Kind::map) {
            fail_at(item.location, fmt::format("{}: expected one value", item.key));
        }
    }
    return top.node(key).items;
}

void read_sources(const Settings& top, Binding& binding) {
    for (const Term& file : terms_of(top, "files")) {
        if (!file_exists(binding.files.emplace_back(path_beside(binding.path, file.text)))) {
            fail_at(file.location, fmt::format("there is no file '{}'", binding.files.back()));
        }
    }
    if (binding.files.empty()) {
        top.fail("files", "name at least one file");
    }
    for (const Term& folder : terms_of(top, "include")) {
        std::error_code is_no_folder;
        const std::string& path =
            binding.include_folders.emplace_back(path_beside(binding.path, folder.text));
        if (!std::filesystem::is_directory(path, is_no_folder)) {
            fail_at(folder.location, fmt::format("there is no folder '{}'", path));
        }
    }
    for (const Node& macro : named_values(top, "defines")) {
        binding.defines.push_back(macro.text.empty() ? macro.key
                                                     : macro.key + '=' + term_of(macro, macro.key).text);
    }
    const bool is_verilog = !is_vhdl_path(binding.files.front());
    for (Node value : named_values(top, "parameters")) {
        if (is_verilog && value.quoted) {
            value.text = '"' + value.text + '"';
        } else if (is_verilog && (value.text == "true" || value.text == "false")) {
            value.text = value.text == "true" ? "1" : "0";
        }
        binding.parameters.push_back(term_of(value, value.key));
        binding.parameters.back().location = value.key_location;
    }
    binding.top = term_of(top, "top");
    if (!is_identifier(binding.top.text)) {
        top.fail("top", fmt::format("top: '{}' is not a plain name", binding.top.text));
    }
    binding.vhdl_standard = top.text("vhdl_standard").substr(2);
    binding.powers_up_zero = top.text("power_up") == "zero";
}

/// A description's errors name `--set`, so one in the binding's changes is given its place in this file.
void check_overrides(const Registry& registry, const Settings& top, const Binding& binding) {
    try {
        load_description(registry, binding.machine, binding.overrides);
    } catch (const SourceError& error) {
        const std::string_view text = error.what();
        for (const Term& change : terms_of(top, "set")) {
            if (text.starts_with("--set") && text.find('\n' + change.text + '\n') != std::string_view::npos) {
                const std::size_t cause = text.find("error: ") + std::string_view("error: ").size();
                fail_at(change.location, fmt::format("set: {}", text.substr(cause, text.find('\n') - cause)));
            }
        }
        throw;
    }
}

void read_machine(const Settings& top, Binding& binding) {
    binding.overrides = top.texts("set");
    binding.waivers = terms_of(top, "waive");
    if (!top.has("machine")) {
        return;
    }
    const std::vector<std::string> builtin = builtin_description_names();
    const std::string& name = top.text("machine");
    const bool is_builtin = std::ranges::count(builtin, name) != 0;
    binding.machine = is_builtin ? name : path_beside(binding.path, name);
    if (!is_builtin && !file_exists(binding.machine)) {
        top.fail("machine",
                 fmt::format("there is no machine or file '{}'{}", name, suggestion(name, builtin)));
    }
}

Term address_term(const Settings& memory, const std::string& key) {
    if (!memory.has(key) && !memory.has("address")) {
        memory.fail(key, fmt::format("missing key 'address' or '{}'", key));
    }
    return term_of(memory, memory.has(key) ? key : "address");
}

ReadPort read_port_of(const Settings& port, const Term& address) {
    return {address, term_of(port, "read_data"), term_of(port, "read_enable"),
            static_cast<unsigned>(port.count("latency"))};
}

MemoryBinding read_memory(const Settings& settings) {
    for (const auto& [key, needed] : {std::pair{"request", "acknowledge"},
                                      {"acknowledge", "request"},
                                      {"handshake", "request"},
                                      {"request", "read_data"},
                                      {"read_address", "read_data"},
                                      {"read_enable", "read_data"}}) {
        if (settings.has(key) && !settings.has(needed)) {
            settings.fail(key, fmt::format("'{}' needs '{}'", key, needed));
        }
    }
    if (settings.has("request") && settings.has("read_enable")) {
        settings.fail("read_enable",
                      "with a handshake, a request that does not write is a read; leave this out");
    }
    if (settings.has("address") && settings.has("read_address") && settings.has("write_address")) {
        settings.fail("address", "'read_address' and 'write_address' leave no use for 'address'");
    }
    const std::string& collision = settings.text("read_during_write");
    MemoryBinding memory{.write_address = address_term(settings, "write_address"),
                         .write_data = term_of(settings, "write_data"),
                         .write_enable = term_of(settings, "write_enable"),
                         .collision = collision == "old"   ? Collision::old_data
                                      : collision == "new" ? Collision::new_data
                                                           : Collision::undefined,
                         .request = term_of(settings, "request"),
                         .acknowledge = term_of(settings, "acknowledge"),
                         .is_four_phase = term_of(settings, "handshake").text == "four_phase",
                         .arrays = terms_of(settings, "arrays")};
    if (settings.has("read_data")) {
        memory.read_ports.push_back(read_port_of(settings, address_term(settings, "read_address")));
    }
    for (const Settings& port : settings.maps("read_ports")) {
        memory.read_ports.push_back(read_port_of(port, term_of(port, "address")));
    }
    if (memory.read_ports.empty() && memory.arrays.empty()) {
        settings.fail("read_data",
                      "the core could not read its program; give 'read_data', 'read_ports' or 'arrays'");
    }
    return memory;
}

StreamBinding read_stream(const Settings& top, const std::string& key) {
    if (!top.has(key)) {
        return {};
    }
    const Settings stream = top.map(key);
    return {term_of(stream, "data"), term_of(stream, "valid"), term_of(stream, "ready")};
}

} // namespace

bool is_binding_path(const std::string& path) {
    return extension_of(path) == ".yaml" || extension_of(path) == ".yml";
}

Binding read_binding(const Registry& registry, const Source& source) {
    const Node document = parse_yaml(source);
    check_format_version(document, "binding");
    const Settings top(document, binding_keys());
    Binding binding{.path = source->name(),
                    .clock = term_of(top, "clock"),
                    .start = term_of(top, "start"),
                    .start_pc = term_of(top, "start_pc"),
                    .interrupt = term_of(top, "interrupt"),
                    .halted = term_of(top, "halted"),
                    .pc = term_of(top, "pc"),
                    .memory = read_memory(top.map("memory")),
                    .input = read_stream(top, "input"),
                    .output = read_stream(top, "output")};
    read_sources(top, binding);
    read_machine(top, binding);
    if (!binding.machine.empty()) {
        check_overrides(registry, top, binding);
    }
    if (top.has("reset")) {
        const Settings reset = top.map("reset");
        binding.reset = term_of(reset.node("port"), "reset");
        binding.is_reset_low = reset.text("active") == "low";
        binding.reset_clocks = reset.count("clocks");
    }
    for (const Node& value : named_values(top, "tie")) {
        binding.ties.push_back(term_of(value, value.key));
    }
    return binding;
}

} // namespace minuend::hdl
