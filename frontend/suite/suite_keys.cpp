#include "frontend/suite/suite.hpp"

#include <algorithm>
#include <set>

namespace minuend::suite {

namespace {

std::vector<Key> expectation_keys() {
    using enum Key::Type;
    return {
        {.name = "stop",
         .type = choice,
         .help = "How the run ends. Unless this says so, a fault fails the case.",
         .choices = {"halted", "limit", "fault", "input"}},
        {.name = "exit_code", .type = integer, .help = "The guest's exit code."},
        {.name = "instructions", .type = count, .help = "Instructions since power-on."},
        {.name = "cycles", .type = count, .help = "Cycles since power-on."},
        {.name = "output", .help = "The whole output, as text."},
        {.name = "output_contains", .help = "Text that occurs somewhere in the output."},
        {.name = "output_file", .help = "A file that holds the whole output, byte for byte."},
        {.name = "memory",
         .type = any,
         .help = "A map from addresses or symbols to a word, or to a list of consecutive words."},
        {.name = "dump",
         .type = map,
         .help = "A checksum of memory, as --dump writes it.",
         .keys =
             {{.name = "start", .type = count, .help = "The first byte.", .fallback = "0"},
              {.name = "end",
               .type = count,
               .help = "The byte after the last. By default, the end of memory."},
              {.name = "crc32", .type = count, .help = "The CRC-32 of those bytes.", .max = 0xFFFF'FFFF}}},
        {.name = "report", .type = any, .help = "Any part of the pc and state that --report writes."},
        {.name = "screen", .help = "A PNG file that the screen must match, pixel for pixel."},
    };
}

std::vector<Key> key_script_keys() {
    return {
        {.name = "at",
         .type = Key::Type::count,
         .help = "The number of instructions after which it happens.",
         .required = true},
        {.name = "press", .help = "A key that goes down."},
        {.name = "release", .help = "A key that comes up."},
        {.name = "tap", .help = "A key that goes down and comes up."},
        {.name = "type", .help = "Text to tap out on a US keyboard."},
    };
}

std::vector<Key> run_keys(const Registry& registry) {
    using enum Key::Type;
    // A suite stays valid on a build that lacks one of the optional engines.
    std::set<std::string> engines{"jit", "rtl"};
    std::ranges::copy(names_of(registry.engines), std::inserter(engines, engines.end()));
    return {
        {.name = "machine", .help = "A built-in name, or a description file."},
        {.name = "set", .help = "KEY=VALUE changes to the description.", .list = true},
        {.name = "program", .help = "An image or a source file."},
        {.name = "input", .help = "The guest's input, as text."},
        {.name = "input_file", .help = "A file that holds the guest's input, byte for byte."},
        {.name = "keys",
         .type = map,
         .help = "Key presses, in order of time.",
         .list = true,
         .keys = key_script_keys()},
        {.name = "replay", .help = "A recording that supplies all input and clock readings."},
        {.name = "seed", .type = count, .help = "The seed of the machine's random numbers."},
        {.name = "max_instructions", .type = count, .help = "Stop after this many instructions."},
        {.name = "max_cycles", .type = count, .help = "Stop after this many cycles."},
        {.name = "engines",
         .type = choice,
         .help = "The only engines to run on.",
         .list = true,
         .choices = {engines.begin(), engines.end()}},
    };
}

} // namespace

std::vector<Key> suite_keys(const Registry& registry) {
    using enum Key::Type;
    std::vector<Key> case_keys = run_keys(registry);
    case_keys.insert(case_keys.begin(),
                     {.name = "name", .help = "The case's name, unique in its file.", .required = true});
    case_keys.push_back({.name = "expect",
                         .type = map,
                         .help = "What the run must end with.",
                         .required = true,
                         .keys = expectation_keys()});
    return {
        format_version_key(),
        {.name = "defaults",
         .type = map,
         .help = "Keys for every case that does not give them itself.",
         .fallback = "{}",
         .keys = run_keys(registry)},
        {.name = "cases",
         .type = map,
         .help = "The runs to check.",
         .required = true,
         .list = true,
         .keys = case_keys},
    };
}

} // namespace minuend::suite
