#include "core/block_file.hpp"

#include "core/compression.hpp"
#include "core/numbers.hpp"

#include <charconv>
#include <fmt/core.h>

namespace minuend {

namespace {

/// It has a checksum of its own, so that a damaged size is not taken for a file that was cut short.
struct BlockHeader {
    static constexpr std::size_t checked_bytes = 20;
    static constexpr std::size_t bytes = checked_bytes + 4;

    std::uint64_t packed_size = 0;
    std::uint64_t size = 0;
    std::uint32_t packed_checksum = 0;

    void serialize(Archive& archive) { archive(packed_size, size, packed_checksum); }
};

} // namespace

Bytes BlockFormat::header() const {
    const std::string line = fmt::format("minuend {} {}\n", kind, version);
    return {line.begin(), line.end()};
}

void append_block(Bytes& file, const Fields& fields) {
    Bytes contents;
    Archive inner = Archive::saving(contents);
    fields(inner);
    if (contents.size() > BlockFormat::max_block_bytes) {
        throw Error(fmt::format("cannot save {}: the limit is {}", format_bytes(contents.size()),
                                format_bytes(BlockFormat::max_block_bytes)));
    }
    Bytes packed = compress_zstd(contents);
    BlockHeader header{packed.size(), contents.size(), checksum(packed)};
    Archive outer = Archive::saving(file);
    outer(header);
    std::uint32_t header_checksum = checksum(std::span(file).last(BlockHeader::checked_bytes));
    outer(header_checksum);
    outer.raw(packed);
}

BlockReader::BlockReader(const BlockFormat& format, std::span<const std::uint8_t> file, std::string name)
    : name_(std::move(name)) {
    const std::string_view text = as_text(file);
    const std::string start = fmt::format("minuend {} ", format.kind);
    if (text.empty()) {
        fail("is empty");
    }
    if (!text.starts_with(start)) {
        fail(start.starts_with(text) ? "is truncated" : fmt::format("is not a Minuend {}", format.kind));
    }
    unsigned version = 0;
    const char* end = std::from_chars(text.data() + start.size(), text.end(), version).ptr;
    if (end == text.end() || *end != '\n' || version == 0) {
        fail(end == text.end() ? "is truncated" : "is damaged: it has no format version");
    }
    if (version > format.version) {
        fail(fmt::format(
            "was written by a newer Minuend: its format is version {}, and this one reads up to {}", version,
            format.version));
    }
    rest_ = file.subspan(end + 1 - text.data());
}

bool BlockReader::try_read(const Fields& fields) {
    if (rest_.size() < BlockHeader::bytes) {
        return false;
    }
    BlockHeader header;
    std::uint32_t header_checksum = 0;
    Archive::loading(rest_)(header, header_checksum);
    if (header_checksum != checksum(rest_.first(BlockHeader::checked_bytes))) {
        fail("is damaged: a checksum does not match");
    }
    if (header.size > BlockFormat::max_block_bytes) {
        fail("is too large: it unpacks to more than the limit of " +
             format_bytes(BlockFormat::max_block_bytes));
    }
    if (header.packed_size > rest_.size() - BlockHeader::bytes) {
        return false;
    }
    const auto packed = rest_.subspan(BlockHeader::bytes, header.packed_size);
    if (header.packed_checksum != checksum(packed)) {
        fail("is damaged: a checksum does not match");
    }
    try {
        const Bytes contents = decompress_zstd(packed, header.size);
        Archive archive = Archive::loading(contents);
        fields(archive);
    } catch (const Error& error) {
        fail(fmt::format("cannot be used: {}", error.what()));
    }
    rest_ = rest_.subspan(BlockHeader::bytes + header.packed_size);
    return true;
}

void BlockReader::read(const Fields& fields) {
    if (!try_read(fields)) {
        fail("is truncated");
    }
}

void BlockReader::fail(std::string_view problem) const {
    throw Error(fmt::format("'{}' {}", name_, problem));
}

} // namespace minuend
