#include "machines/snapshot.hpp"

#include "core/diagnostics.hpp"
#include "core/document.hpp"
#include "core/files.hpp"
#include "machines/loader.hpp"
#include "machines/state/snapshot_file.hpp"

namespace minuend {

void Snapshot::serialize(Archive& archive) {
    serialize_metadata(archive, *this, [&] { archive(state); });
}

Bytes save_state(Machine& machine) {
    Bytes state;
    Archive archive = Archive::saving(state);
    machine.serialize(archive);
    return state;
}

void load_state(Machine& machine, std::span<const std::uint8_t> state) {
    Archive archive = Archive::loading(state);
    machine.serialize(archive);
}

Snapshot take_snapshot(Machine& machine) {
    Snapshot snapshot = metadata_of(machine);
    snapshot.state = save_state(machine);
    return snapshot;
}

Description description_of(const Registry& registry, const Snapshot& snapshot,
                           const std::vector<std::string>& overrides) {
    const Source source = SourceText::from_bytes("saved description", snapshot.description);
    const Node saved = parse_yaml(source);
    if (const Node* extends = saved.find("extends")) {
        fail_at(extends->key_location,
                "a saved description needs no other file, so it may not have 'extends'");
    }
    Description description = parse_description(registry, source, overrides);
    description.is_saved = overrides.empty();
    return description;
}

void restore_snapshot(Machine& machine, const Snapshot& snapshot) {
    load_state(machine, snapshot.state);
    machine.set_symbols(snapshot.symbols);
}

Bytes encode_snapshot(Snapshot snapshot) {
    Bytes file = snapshot_format.header();
    append_block(file, [&](Archive& archive) { archive(snapshot); });
    return file;
}

Snapshot decode_snapshot(std::span<const std::uint8_t> file, const std::string& name) {
    Snapshot snapshot;
    BlockReader reader(snapshot_format, file, name);
    reader.read([&](Archive& archive) { archive(snapshot); });
    if (!reader.at_end()) {
        reader.fail("is damaged: other data follows its end");
    }
    return snapshot;
}

Snapshot read_snapshot(const std::string& path) {
    return decode_snapshot(read_file(path, BlockFormat::max_block_bytes), path);
}

} // namespace minuend
