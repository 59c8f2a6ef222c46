#pragma once

#include "core/types.hpp"

#include <nlohmann/json_fwd.hpp>
#include <span>

namespace minuend {

class Archive;
class Bus;
struct Picture;
struct Program;

using Json = nlohmann::ordered_json;

/// Why the CPU is using the bus.
enum class TransferKind : std::uint8_t { fetch, pointer, source, target, write };

enum class Readiness : std::uint8_t {
    ready,
    waiting,   ///< input has not arrived yet
    exhausted, ///< input has run out, and the machine stops for it
};

/// Something on the bus. A device sees offsets in words from its own start, never addresses. It keeps time
/// with an Event, signals the CPU with an IrqLine, and writes memory with Bus::store().
class Device {
public:
    enum class Role : std::uint8_t {
        port,    ///< answers read() and write() itself
        ram,     ///< plain words in storage(), which engines may access directly
        rom,     ///< the same, and writes are dropped
        scanner, ///< overlays RAM and only reads it, as a framebuffer does
        snooper, ///< overlays RAM; read() is called before a source read, and write() after a write
    };

    virtual ~Device() = default;

    /// A scanner or snooper placed where there is no RAM is given words of its own.
    virtual Role role() const { return Role::port; }
    /// How many words it covers; 0 for a device with no address.
    virtual std::uint64_t words() const = 0;
    /// The little-endian words of a ram or rom.
    virtual std::span<std::uint8_t> storage() const { return {}; }
    /// Called whenever the bus has been laid out. `covered` is the storage under a scanner or snooper.
    virtual void connect(Bus& /*bus*/, std::span<std::uint8_t> /*covered*/) {}

    /// Called before an instruction's first data transfer. Unless the answer is `ready`, the instruction does
    /// not run.
    virtual Readiness poll(std::uint64_t /*offset*/, TransferKind /*kind*/) { return Readiness::ready; }
    /// A snooper's result is ignored.
    virtual Word read(std::uint64_t /*offset*/, TransferKind /*kind*/) { return 0; }
    virtual void write(std::uint64_t /*offset*/, Word /*value*/) {}
    /// What a dump or a debugger sees. Has no side effects.
    virtual Word peek(std::uint64_t /*offset*/) const { return 0; }

    /// Called when a program is loaded, so that a device can take its size or contents from it.
    virtual void load(const Program& /*program*/) {}
    virtual void serialize(Archive& /*archive*/) {}
    /// Its registers by name, for the debugger.
    virtual void inspect(Json& /*state*/) const {}

    /// Whether its first two words are the CPU's interrupt vector, as a timer's are.
    virtual bool is_interrupt_vector() const { return false; }

    virtual bool is_display() const { return false; }
    /// True once a display has something to show.
    virtual bool has_drawn() const { return false; }
    virtual void draw(Picture& /*picture*/) const {}

    /// True for a port whose first word, as a target, is always ready and reads 0, and whose writes only
    /// print. An engine may then hold writes back, and pass them to print() before it calls any other device.
    virtual bool only_prints() const { return false; }
    /// The same as writing each value to the first word.
    virtual void print(std::span<const std::uint32_t> values) {
        for (const std::uint32_t value : values) {
            write(0, value);
        }
    }
};

} // namespace minuend
