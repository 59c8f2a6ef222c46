#pragma once

#include "core/settings.hpp"

#include <string>
#include <vector>

namespace minuend {
struct Registry;
}

namespace minuend::hdl {

/// A value in a binding, with its key and place for messages. Most are Verilog expressions of the core's
/// signals.
struct Term {
    std::string key;
    std::string text; ///< empty if the key was left out
    Location location;

    explicit operator bool() const { return !text.empty(); }
};

struct ReadPort {
    Term address;
    Term data;
    Term enable;
    unsigned latency = 1;
};

/// What a read gives when the same word is written in the same clock.
enum class Collision : std::uint8_t { old_data, new_data, undefined };

struct MemoryBinding {
    std::vector<ReadPort> read_ports;
    Term write_address;
    Term write_data;
    Term write_enable;
    Collision collision = Collision::old_data;

    // A handshake governs the writes and the first read port.
    Term request;
    Term acknowledge;
    bool is_four_phase = false;

    std::vector<Term> arrays; ///< inside the core, to be loaded with the program
};

struct StreamBinding {
    Term data;
    Term valid;
    Term ready;
};

/// How a core with ports of its own is attached. docs/bindings.md describes the file.
struct Binding {
    std::string path;
    std::vector<std::string> files;
    std::vector<std::string> include_folders;
    std::vector<std::string> defines; ///< NAME or NAME=VALUE
    std::string vhdl_standard;
    Term top;
    std::vector<Term> parameters; ///< the key is the parameter's name
    bool powers_up_zero = false;

    std::string machine;
    std::vector<std::string> overrides; ///< of the description
    std::vector<Term> waivers;

    Term clock;
    Term reset;
    bool is_reset_low = false;
    std::uint64_t reset_clocks = 0;
    std::vector<Term> ties; ///< the key is the input's name
    Term start;
    Term start_pc;
    Term interrupt;
    Term halted;
    Term pc;
    MemoryBinding memory;
    StreamBinding input;
    StreamBinding output;
};

std::vector<Key> binding_keys();
bool is_binding_path(const std::string& path);
/// Throws SourceError. The names of ports and signals are checked later, when the core is built.
Binding read_binding(const Registry& registry, const Source& source);

} // namespace minuend::hdl
