#include "frontend/run/saved_run.hpp"

#include "core/files.hpp"

namespace minuend {

namespace {

void serialize_image_checksum(Archive& archive, std::optional<std::uint32_t>& checksum) {
    if (archive.is_loading() ? archive.has_more() : checksum.has_value()) {
        std::uint32_t value = checksum.value_or(0);
        archive.section("image", [&] { archive(value); });
        checksum = value;
    }
}

} // namespace

SavedRun open_saved_run(const std::string& path) {
    BlockReader reader(snapshot_format, InputFile::open(path, BlockFormat::max_block_bytes));
    std::optional<std::uint32_t> checksum;
    StoredSnapshot snapshot(reader, [&](Archive& archive) { serialize_image_checksum(archive, checksum); });
    if (!reader.at_end()) {
        reader.fail("is damaged: other data follows its end");
    }
    return {std::move(snapshot), checksum};
}

void write_saved_run(const std::string& path, Snapshot metadata, Machine& machine,
                     std::optional<std::uint32_t> image_checksum) {
    OutputFile file(path);
    file.write(snapshot_format.header());
    append_block(file, [&](Archive& archive) {
        serialize_live(archive, metadata, machine);
        serialize_image_checksum(archive, image_checksum);
    });
    file.commit();
}

} // namespace minuend
