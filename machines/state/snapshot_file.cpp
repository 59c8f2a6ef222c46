#include "machines/state/snapshot_file.hpp"

#include "core/files.hpp"
#include "core/io/compression.hpp"
#include "core/io/resources.hpp"

namespace minuend {

namespace {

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

Snapshot metadata_of(const Machine& machine) {
    return {machine.description().yaml, machine.program().name, machine.program().symbols};
}

void serialize_metadata(Archive& archive, Snapshot& metadata, const std::function<void()>& state) {
    archive.section("machine", [&] {
        archive(metadata.description);
        state();
    });
    archive.section("program", [&] {
        archive(metadata.program_name);
        serialize_symbols(archive, metadata.symbols);
    });
    archive.section("host", [&] { archive(metadata.host); });
}

void serialize_live(Archive& archive, Snapshot& metadata, Machine& machine) {
    serialize_metadata(archive, metadata, [&] { archive.group([&] { machine.serialize(archive); }); });
}

void write_snapshot(const std::string& path, Snapshot metadata, Machine& machine) {
    OutputFile file(path);
    file.write(snapshot_format.header());
    append_block(file, [&](Archive& archive) { serialize_live(archive, metadata, machine); });
    file.commit();
}

std::uint32_t state_checksum(Machine& machine) {
    const Fields state = [&](Archive& archive) {
        archive.mark_as_checksum();
        machine.serialize(archive);
    };
    std::uint32_t sum = 0;
    Archive::stream(state, Archive::measure(state),
                    [&](Archive::Piece piece) { sum = checksum(piece, sum); });
    return sum;
}

StoredSnapshot StoredSnapshot::open(const std::string& path) {
    BlockReader reader(snapshot_format, InputFile::open(path, BlockFormat::max_block_bytes));
    StoredSnapshot snapshot(reader, [](Archive&) {});
    if (!reader.at_end()) {
        reader.fail("is damaged: other data follows its end");
    }
    return snapshot;
}

StoredSnapshot::StoredSnapshot(BlockReader& reader, const Fields& more) : block_(reader) {
    reader.read([&](Archive& archive) {
        serialize_metadata(archive, metadata_, [&] { archive.group([] {}); });
        more(archive);
    });
}

void StoredSnapshot::restore(Machine& machine) const {
    Snapshot metadata;
    std::string mismatch;
    BlockReader(block_).read([&](Archive& archive) {
        try {
            serialize_live(archive, metadata, machine);
        } catch (const Error& error) {
            mismatch = error.what();
        }
    });
    if (!mismatch.empty()) {
        block_.fail("does not fit its machine: " + mismatch);
    }
    machine.set_symbols(std::move(metadata.symbols));
}

Description description_for_new_program(const Registry& registry, const Snapshot& snapshot,
                                        const std::vector<std::string>& overrides) {
    const Description saved = description_of(registry, snapshot);
    if (saved.cpu.settings.has("programs")) {
        for (const Node& program : saved.cpu.settings.node("programs").items) {
            const Node* file = program.find("file");
            if (file != nullptr && !file->text.starts_with(builtin_prefix)) {
                throw Error("the recorded machine places programs from other files, which a recording may "
                            "not name; give the machine as well as the program");
            }
        }
    }
    return description_of(registry, snapshot, overrides);
}

} // namespace minuend
