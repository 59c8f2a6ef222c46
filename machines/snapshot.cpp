#include "machines/snapshot.hpp"

#include "core/block_file.hpp"
#include "core/files.hpp"
#include "machines/loader.hpp"

namespace minuend {

namespace {

constexpr BlockFormat snapshot_format{"snapshot", 1};

struct SavedSymbol : Symbol {
    void serialize(Archive& archive) { archive(name, address); }
};

void serialize_symbols(Archive& archive, SymbolTable& table) {
    std::vector<SavedSymbol> symbols;
    for (const Symbol& symbol : table.all()) {
        symbols.push_back({symbol});
    }
    archive(symbols);
    if (archive.is_loading()) {
        table = SymbolTable({symbols.begin(), symbols.end()});
    }
}

} // namespace

void Snapshot::serialize(Archive& archive) {
    archive.section("machine", [&] { archive(description, state); });
    archive.section("program", [&] {
        archive(program_name);
        serialize_symbols(archive, symbols);
    });
    archive.section("host", [&] { archive(host); });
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
    return {machine.description().yaml, machine.program().name, machine.program().symbols,
            save_state(machine)};
}

Description description_of(const Registry& registry, const Snapshot& snapshot,
                           const std::vector<std::string>& overrides) {
    return parse_description(registry, SourceText::from_bytes("saved description", snapshot.description),
                             overrides);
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
