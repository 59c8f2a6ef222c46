#include "hdl/binding/binding.hpp"

namespace minuend::hdl {
namespace {

Key latency_key(const char* help) {
    return {.name = "latency", .type = Key::Type::count, .help = help, .fallback = "1", .max = 16};
}

std::vector<Key> reset_keys() {
    return {
        {.name = "port", .help = "The reset input.", .required = true},
        {.name = "active",
         .type = Key::Type::choice,
         .help = "The level that resets the core.",
         .fallback = "high",
         .choices = {"high", "low"}},
        {.name = "clocks",
         .type = Key::Type::count,
         .help = "How long the reset lasts.",
         .fallback = "4",
         .min = 1,
         .max = 1'000'000},
    };
}

std::vector<Key> memory_keys() {
    return {
        {.name = "address", .help = "The address of both reads and writes."},
        {.name = "read_address", .help = "The address of reads, if writes have another."},
        {.name = "read_data", .help = "The input that takes the word read."},
        {.name = "read_enable", .help = "While this is low, read_data keeps its value."},
        {.name = "write_address", .help = "The address of writes, if reads have another."},
        {.name = "write_data", .help = "The word to write.", .required = true},
        {.name = "write_enable", .help = "High in the clock of a write.", .required = true},
        latency_key("Clocks from an address to its data, or from a request to its acknowledge."),
        {.name = "read_during_write",
         .type = Key::Type::choice,
         .help = "What a read gives when the same word is written in that clock.",
         .fallback = "old",
         .choices = {"old", "new", "undefined"}},
        {.name = "request", .help = "High from the start of a transfer until its acknowledge."},
        {.name = "acknowledge", .help = "The input that answers a request."},
        {.name = "handshake",
         .type = Key::Type::choice,
         .help = "The acknowledge lasts one clock, or until the request falls.",
         .choices = {"pulse", "four_phase"}},
        {.name = "read_ports",
         .type = Key::Type::map,
         .help = "Further ports that read the same memory.",
         .fallback = "[]",
         .list = true,
         .keys = {{.name = "address", .help = "The address to read.", .required = true},
                  {.name = "read_data", .help = "The input that takes the word read.", .required = true},
                  {.name = "read_enable", .help = "While this is low, read_data keeps its value."},
                  latency_key("Clocks from an address to its data.")}},
        {.name = "arrays",
         .help = "Memories inside the core, each of which is loaded with the program.",
         .fallback = "[]",
         .list = true},
    };
}

} // namespace

std::vector<Key> binding_keys() {
    using enum Key::Type;
    return {
        format_version_key(),
        {.name = "files", .help = "The core's Verilog or VHDL files.", .required = true, .list = true},
        {.name = "top", .help = "The top module or entity.", .required = true},
        {.name = "include", .help = "Folders of included files and modules.", .fallback = "[]", .list = true},
        {.name = "defines", .type = any, .help = "A map from Verilog macros to their values."},
        {.name = "parameters", .type = any, .help = "A map from the top's parameters or generics to values."},
        {.name = "vhdl_standard",
         .type = choice,
         .help = "The year of the language that VHDL files are in.",
         .fallback = "2008",
         .choices = {"1993", "2008"}},
        {.name = "power_up",
         .type = choice,
         .help = "What a register with no initial value holds at first.",
         .fallback = "noise",
         .choices = {"noise", "zero"}},
        {.name = "machine", .help = "The machine if none is named: a built-in name, or a description file."},
        {.name = "set", .help = "KEY=VALUE changes to the description.", .fallback = "[]", .list = true},
        {.name = "waive",
         .help = "Known differences: addresses of instructions, or names of coverage cases.",
         .fallback = "[]",
         .list = true},
        {.name = "clock",
         .help = "The clock input; ~NAME for a core that acts on falling edges.",
         .required = true},
        {.name = "reset", .type = map, .help = "The reset, if the core has one.", .keys = reset_keys()},
        {.name = "tie", .type = any, .help = "A map from the other inputs to constants or expressions."},
        {.name = "start", .help = "An input that rises once the reset is over, and stays high."},
        {.name = "start_pc", .help = "An input that gives the PC to start at."},
        {.name = "interrupt", .help = "An input that asks for an interrupt."},
        {.name = "halted", .help = "High once the core has halted."},
        {.name = "pc", .help = "The program counter, which reports then show."},
        {.name = "memory",
         .type = map,
         .help = "How the core reaches memory.",
         .required = true,
         .keys = memory_keys()},
        {.name = "input",
         .type = map,
         .help = "Pins for the machine's input, if it is not read as memory.",
         .keys = {{.name = "data", .help = "The input that takes the value.", .required = true},
                  {.name = "valid", .help = "The input that says that there is one."},
                  {.name = "ready", .help = "High in a clock in which the core takes it."}}},
        {.name = "output",
         .type = map,
         .help = "Pins for the machine's output, if it is not written as memory.",
         .keys = {{.name = "data", .help = "The value.", .required = true},
                  {.name = "valid", .help = "High while the core offers it.", .required = true},
                  {.name = "ready", .help = "The input that says that it is taken."}}},
    };
}

} // namespace minuend::hdl
