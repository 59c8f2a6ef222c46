#pragma once

#include "core/keys.hpp"
#include "core/registry.hpp"

namespace minuend {

/// The host's part of a snapshot, with which a restored run continues exactly.
struct HostState {
    bool virtual_clock = false;
    bool sends_keys = false;      ///< a port that takes bytes or keys was set to keys
    std::vector<KeyStroke> keys;  ///< not yet read
    Bytes unread_input;           ///< the rest of the input file
    std::uint64_t input_size = 0; ///< with the checksum, identifies the input file
    std::uint32_t input_checksum = 0;

    // Older snapshots lack the rest.
    std::int64_t time = -1;        ///< in ns; no later reading may be earlier. Negative if it is not known
    std::int64_t virtual_lead = 0; ///< in ns; how far the virtual clock is ahead of virtual_time()
    GuestConsole console = GuestConsole::unknown;
    std::string input_mode;       ///< as the user gave it; empty for `auto`
    bool owes_empty_read = false; ///< a character has been typed, and the next must wait for another poll

    void serialize(Archive& archive) {
        archive(virtual_clock, sends_keys, keys, unread_input, input_size, input_checksum);
        if (archive.has_more()) {
            archive(time, virtual_lead, console, input_mode, owes_empty_read);
            archive.require(console <= GuestConsole::serial, "the guest's console");
        }
    }
};

/// A stopped machine, with all that is needed to build it again. It does not depend on the engine.
struct Snapshot {
    std::string description; ///< as YAML
    std::string program_name;
    SymbolTable symbols;
    Bytes state;
    HostState host;

    void serialize(Archive& archive);
};

/// What Machine::serialize() saves. Equal machines give equal bytes.
Bytes save_state(Machine& machine);
/// If this throws, the machine is left half restored.
void load_state(Machine& machine, std::span<const std::uint8_t> state);

Snapshot take_snapshot(Machine& machine);
Description description_of(const Registry& registry, const Snapshot& snapshot,
                           const std::vector<std::string>& overrides = {});
/// The machine must have been built from description_of() that snapshot.
void restore_snapshot(Machine& machine, const Snapshot& snapshot);

Bytes encode_snapshot(Snapshot snapshot);
/// A damaged, truncated or newer file is refused with an Error that calls it `name` and gives the reason.
Snapshot decode_snapshot(std::span<const std::uint8_t> file, const std::string& name);
Snapshot read_snapshot(const std::string& path);

} // namespace minuend
