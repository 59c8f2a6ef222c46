#pragma once

#include "core/io/descriptor.hpp"
#include "core/machine.hpp"

#include <functional>
#include <string>
#include <vector>

namespace minuend::fuzz {

struct Target {
    std::string name;
    /// May refuse its input with an Error. Any other exception, like a crash, is a finding.
    std::function<void(const std::string& input)> run;
    /// Inputs that it accepts, for the fuzzer to start from.
    std::function<std::vector<std::string>()> seeds;
};

std::vector<Target> all_targets();
std::vector<Target> text_targets();
std::vector<Target> language_targets();
std::vector<Target> command_targets();
std::vector<Target> binary_targets();
std::vector<Target> compiler_targets();
std::vector<Target> engine_targets();

/// Runs a target as the fuzzer does. Returns false if it refused the input.
bool accepts(const Target& target, const std::string& input);

/// The contents of the files under a folder of the source tree that have this extension.
std::vector<std::string> files_under(std::string_view folder, std::string_view extension);
using Seeds = std::function<std::vector<std::string>()>;
Seeds seeds_under(std::string folder, std::string extension);
Seeds seeds_of(std::vector<std::string> inputs);

Bytes bytes_of(std::string_view text);
Source source_of(std::string_view text);

/// Throws std::logic_error, which the fuzzer reports as a finding, unless `holds`.
void expect(bool holds, const std::string& otherwise);

/// An in-memory file, for readers that take only a path. The first has descriptor 99, so an Evochora routine
/// loaded from it has a predictable name.
class MemoryFile {
public:
    explicit MemoryFile(std::string_view contents);
    std::string path() const { return "/proc/self/fd/" + std::to_string(file_.get()); }

private:
    Descriptor file_;
};

/// Runs a machine briefly on `cycle` and then on `interp`, and takes a trace, a report and a dump.
void exercise(Machine& machine);

/// A small ESI shared library, with symbols and each kind of relocation.
std::string elf_seed();

} // namespace minuend::fuzz
