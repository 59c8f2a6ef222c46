#pragma once

#include "core/machine.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace minuend {

namespace debug {
class Inspector;
}

/// Every device also takes `type`, `at` and `wait_states`; `keys` lists only its own.
struct DeviceType {
    std::string name;
    std::string summary;
    std::vector<Key> keys;
    std::function<std::unique_ptr<Device>(const Settings&, Board&)> make;
};

struct CpuType {
    std::string name;
    std::string summary;
    std::vector<Key> keys;
    std::function<BusShape(const Settings&)> bus_shape;
    /// The board has all its devices, and the bus is laid out.
    std::function<std::unique_ptr<Machine>(std::unique_ptr<Board>)> make;
    /// Whether it runs the Scheduler's events and acts on CpuInputs. If not, a device that needs either is
    /// refused.
    bool has_events_and_irqs = false;
};

struct EngineType {
    std::string name;
    std::string cpu;    ///< the CpuType that it runs
    int preference = 0; ///< the default engine is the most preferred one with no objection
    /// Why it cannot run this machine. May be left empty.
    std::function<std::optional<std::string>(const Machine&)> objection;
    std::function<std::unique_ptr<Engine>(Machine&)> make;
};

struct AssemblyRequest {
    std::vector<std::string> paths;
    std::vector<std::string> include_folders;
    bool listing = false;
};

/// An assembly language, which a description selects with `language`.
struct Language {
    std::string name;
    /// Whether a file goes through assemble(), as opposed to being an image.
    std::function<bool(const std::string& path)> is_source;
    std::function<Program(const AssemblyRequest&, const Description&)> assemble;
    /// Source text for a program's image. May be left empty.
    std::function<std::string(const Program&, const Description&)> disassemble;
    /// Formatted warnings about one source file that has assembled. May be left empty.
    std::function<std::string(const Source&)> warn{};
};

/// A file extension of programs. If several entries have one extension, the last is used.
struct FileType {
    std::string extension;     ///< in lower case, as ".sic"; empty stands for every unregistered extension
    std::string machine;       ///< the description to use if the user names none
    bool is_source = false;    ///< such a file is never loaded as a raw image
    bool is_ambiguous = false; ///< other machines use the extension too, so the user is told of the choice
};

/// Where an operating system has its shell, which decides the input that it reads.
enum class GuestConsole : std::uint8_t {
    unknown,
    screen, ///< it reads scancodes
    serial, ///< it reads text, even if it draws
};

/// What a program's image says about the machine that it needs.
struct ImageMatch {
    std::string machine; ///< a description to switch to, unless the user named one; may be empty
    std::string reason;  ///< for that switch, as in "word 6 is 0x17F9C000"
    std::vector<std::string> overrides; ///< `KEY=VALUE` changes, applied before the user's
    GuestConsole console = GuestConsole::unknown;
};

/// Examines a loaded program. `machine` is the name or path that the description was loaded by. Returns an
/// empty match for an image that it does not know.
using ImageRecogniser =
    std::function<ImageMatch(const std::string& machine, const Description&, const Program&)>;

/// Debugger and profiler support for one kind of CPU; see core/inspector.hpp.
struct InspectorType {
    std::string cpu; ///< the name of a CpuType
    std::function<std::unique_ptr<debug::Inspector>(Machine&)> make;
};

/// The parts that a description can name, and the support for their programs. Add to it to extend Minuend.
struct Registry {
    std::vector<DeviceType> devices;
    std::vector<CpuType> cpus;
    std::vector<EngineType> engines;
    std::vector<Language> languages;
    std::vector<FileType> file_types{};
    std::vector<ImageRecogniser> recognisers{};
    std::vector<InspectorType> inspectors{};
};

/// The entry with this name, or null.
template <typename Entry>
const Entry* find_named(const std::vector<Entry>& entries, std::string_view name) {
    for (const Entry& entry : entries) {
        if (entry.name == name) {
            return &entry;
        }
    }
    return nullptr;
}

template <typename Entry>
std::vector<std::string> names_of(const std::vector<Entry>& entries) {
    std::vector<std::string> names;
    names.reserve(entries.size());
    for (const Entry& entry : entries) {
        names.push_back(entry.name);
    }
    return names;
}

} // namespace minuend
