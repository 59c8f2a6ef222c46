#pragma once

#include "core/registry.hpp"

#include <memory>
#include <string>
#include <vector>

namespace minuend::suite {

/// One value that a run must end with.
struct Expectation {
    enum class Kind { stop, count, output, output_contains, output_file, word, dump_crc32, report, screen };

    Kind kind = Kind::stop;
    std::string label;             ///< for messages
    const Node* wanted = nullptr;  ///< in the suite's document; a null value is one left for --update
    const Node* parent = nullptr;  ///< the map or list that holds it
    std::vector<std::string> path; ///< the path of a report field, or a word's symbol or address
    std::uint64_t first = 0;       ///< a word's index in its list, or a dump's first byte
    std::uint64_t end = unlimited; ///< of a dump
};

struct KeyEvent {
    std::uint64_t instruction = 0;
    std::int32_t code = 0; ///< a USB HID usage, negated on release
    bool operator==(const KeyEvent&) const = default;
};

/// One entry of a suite, with the defaults applied.
struct Case {
    std::string name;
    Location location;
    std::string machine; ///< empty to take the recording's
    std::vector<std::string> overrides;
    std::string program; ///< empty if the recording or the description supplies the program
    std::string input;
    std::string input_file;
    std::vector<KeyEvent> keys;
    std::string recording;
    std::uint64_t seed = 0;
    Limits limits;
    std::vector<std::string> engines; ///< the only ones to run it on; empty for any
    std::vector<Expectation> expectations;
};

struct Suite {
    Source source;
    std::shared_ptr<const Node> document;
    std::vector<Case> cases;
};

/// A number's 64 bits, whether it was written with a sign or not.
std::uint64_t bits_of(const std::string& number);

/// Reads the steps of a case's `keys`.
std::vector<KeyEvent> read_key_script(const std::vector<Settings>& steps);

/// The top level of a suite file.
std::vector<Key> suite_keys(const Registry& registry);
/// Checks the whole file. The cases' paths are resolved against its folder, but not opened.
Suite parse_suite(const Registry& registry, const Source& source);

} // namespace minuend::suite
