#pragma once

#include "core/machine.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace minuend {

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

struct Language {
    std::string name;
    /// Whether a file goes through assemble(), as opposed to being an image.
    std::function<bool(const std::string& path)> is_source;
    std::function<Program(const AssemblyRequest&, const Description&)> assemble;
    /// Source text for a program's image. May be left empty.
    std::function<std::string(const Program&, const Description&)> disassemble;
};

/// All the parts that a description can name. Add to it to extend Minuend.
struct Registry {
    std::vector<DeviceType> devices;
    std::vector<CpuType> cpus;
    std::vector<EngineType> engines;
    std::vector<Language> languages;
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
