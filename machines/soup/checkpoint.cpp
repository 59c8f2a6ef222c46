#include "machines/soup/checkpoint.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/huge_pages.hpp"
#include "core/io/block_file.hpp"
#include "core/numbers.hpp"

#include <fmt/core.h>

namespace minuend::soup {
namespace {

constexpr BlockFormat checkpoint_format{"soup checkpoint", 1};
constexpr std::uint64_t max_checkpoint_bytes = 2 * max_programs * program_bytes;
constexpr std::size_t cubff_header_bytes = 24;

void serialize_checkpoint(Archive& archive, Checkpoint& checkpoint) {
    SoupState& state = checkpoint.state;
    archive.section("recipe", [&] { archive(checkpoint.config); });
    archive.section("plan", [&] { archive(checkpoint.schedule); });
    archive.section("history", [&] { archive(checkpoint.history); });
    archive.section("soup", [&] { archive(state.epochs, state.fills, state.bytes); });
    archive.require(state.bytes.size() == checkpoint.config.bytes(), "the soup's size");
}

/// cubff's checkpoints have no signature, so one is recognised by its three header fields being consistent.
std::optional<Checkpoint> decode_cubff(std::span<const std::uint8_t> file, const std::string& name) {
    if (file.size() < cubff_header_bytes) {
        return std::nullopt;
    }
    Checkpoint checkpoint{.has_settings = false};
    SoupState& state = checkpoint.state;
    std::uint64_t& programs = checkpoint.config.programs;
    Archive::loading(file)(state.fills, programs, state.epochs);
    if (state.fills == 0 || state.fills - 1 > state.epochs || programs == 0 || programs > max_programs) {
        return std::nullopt;
    }
    const auto soup = file.subspan(cubff_header_bytes);
    if (soup.size() != checkpoint.config.bytes() || programs % 2 != 0) {
        throw Error(fmt::format("'{}' is a damaged cubff checkpoint: it has {} bytes of soup for {} programs",
                                name, with_commas(soup.size()), with_commas(programs)));
    }
    append_densely(state.bytes, soup);
    return checkpoint;
}

} // namespace

bool Schedule::has_stop_condition() const {
    return stop_at_takeover || stop_below_bits_per_byte > 0 || stop_at_replicators != unlimited;
}

void Schedule::serialize(Archive& archive) {
    archive(epochs, log_interval, count_replicators, takeover_entropy, stop_at_takeover,
            stop_below_bits_per_byte, stop_at_replicators);
    archive.require(log_interval != 0, "the log's interval");
}

Bytes encode_checkpoint(Checkpoint checkpoint) {
    Bytes file = checkpoint_format.header();
    append_block(file, [&](Archive& archive) { serialize_checkpoint(archive, checkpoint); });
    return file;
}

Checkpoint decode_checkpoint(std::span<const std::uint8_t> file, const std::string& name) {
    if (std::optional<Checkpoint> foreign = decode_cubff(file, name)) {
        return std::move(*foreign);
    }
    Checkpoint checkpoint;
    BlockReader reader(checkpoint_format, file, name);
    reader.read([&](Archive& archive) { serialize_checkpoint(archive, checkpoint); });
    if (!reader.at_end()) {
        reader.fail("is damaged: other data follows its end");
    }
    return checkpoint;
}

Checkpoint read_checkpoint(const std::string& path) {
    return decode_checkpoint(read_file(path, max_checkpoint_bytes), path);
}

} // namespace minuend::soup
