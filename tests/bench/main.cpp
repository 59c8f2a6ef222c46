#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/numbers.hpp"
#include "core/registry.hpp"
#include "tests/bench/section.hpp"

#include <algorithm>
#include <cstdio>
#include <fmt/core.h>

namespace minuend::bench {

namespace {

void print_usage(const std::vector<Section>& sections) {
    fmt::print("Usage: ./dev bench [SECTION...] [--peer NAME=PATH]... [--image PATH]... [--runtime PATH]\n"
               "                   [--repeats N]\n\n"
               "Prints rates as Markdown tables, each the best of N runs (3 by default). A peer is another\n"
               "implementation that you have built, and an image is a program of your own to time.\n"
               "With --runtime, the C programs are also timed with that runtime in place of ours.\n\n"
               "Sections (all by default):\n");
    for (const Section& section : sections) {
        fmt::print("  {:10} {}\n", section.name, section.summary);
    }
}

std::string existing(const std::string& path) {
    if (!file_exists(path)) {
        throw Error(path + ": no such file");
    }
    return path;
}

void add_peer(const std::vector<Section>& sections, const std::string& text, Arguments& arguments) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) {
        throw Error("--peer takes NAME=PATH, not '" + text + "'");
    }
    std::vector<std::string> known;
    for (const Section& section : sections) {
        known.insert(known.end(), section.peers.begin(), section.peers.end());
    }
    const std::string name = text.substr(0, equals);
    if (std::ranges::count(known, name) == 0) {
        throw Error("no section has a peer '" + name + "'" + suggestion(name, known));
    }
    arguments.peers[name] = existing(text.substr(equals + 1));
}

void set_option(const std::vector<Section>& sections, const std::string& option, const std::string& value,
                Arguments& arguments) {
    if (option == "--peer") {
        add_peer(sections, value, arguments);
    } else if (option == "--image") {
        arguments.images.push_back(existing(value));
    } else if (option == "--programs") {
        arguments.programs = value;
    } else if (option == "--runtime") {
        arguments.runtime = existing(value);
    } else {
        arguments.repeats = std::clamp<std::uint64_t>(parse_unsigned(value), 1, 1000);
    }
}

void run_benchmarks(const std::vector<std::string>& words) {
    const std::vector<Section> sections = all_sections();
    std::vector<Section> chosen;
    Arguments arguments;
    for (auto word = words.begin(); word != words.end(); ++word) {
        if (*word == "--help" || *word == "-h") {
            print_usage(sections);
            return;
        }
        if (*word == "--peer" || *word == "--image" || *word == "--programs" || *word == "--runtime" ||
            *word == "--repeats") {
            const std::string& option = *word;
            if (++word == words.end()) {
                throw Error(option + " needs a value");
            }
            set_option(sections, option, *word, arguments);
        } else if (const Section* section = find_named(sections, *word)) {
            chosen.push_back(*section);
        } else {
            throw Error("no section or option '" + *word + "'" + suggestion(*word, names_of(sections)));
        }
    }
    for (const Section& section : chosen.empty() ? sections : chosen) {
        fmt::print("## {}\n", section.name);
        section.run(arguments);
        fmt::print("\n");
    }
}

} // namespace

} // namespace minuend::bench

int main(int argc, char** argv) {
    try {
        minuend::bench::run_benchmarks({argv + 1, argv + argc});
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "bench: %s\n", error.what());
        return 1;
    }
}
