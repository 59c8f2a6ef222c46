#include "core/io/block_file.hpp"

#include "core/files.hpp"
#include "core/huge_pages.hpp"
#include "core/io/compression.hpp"
#include "core/io/zstd_stream.hpp"
#include "core/numbers.hpp"

#include <charconv>
#include <fmt/core.h>

namespace minuend {

/// It has a checksum of its own, so that a damaged size is not taken for a file that was cut short.
struct BlockHeader {
    static constexpr std::size_t checked_bytes = 20;
    static constexpr std::size_t bytes = checked_bytes + 4;

    std::uint64_t packed_size = 0;
    std::uint64_t size = 0;
    std::uint32_t packed_checksum = 0;

    void serialize(Archive& archive) { archive(packed_size, size, packed_checksum); }

    Bytes encode() {
        Bytes stored;
        Archive archive = Archive::saving(stored);
        archive(*this);
        std::uint32_t own_checksum = checksum(stored);
        archive(own_checksum);
        return stored;
    }

    /// None if its checksum is wrong.
    static std::optional<BlockHeader> decode(Archive::Piece stored) {
        BlockHeader header;
        std::uint32_t own_checksum = 0;
        Archive::loading(stored)(header, own_checksum);
        return own_checksum == checksum(stored.first(checked_bytes)) ? std::optional(header) : std::nullopt;
    }
};

namespace {

using PieceSink = std::function<void(Archive::Piece)>;

constexpr std::uint64_t block_piece_bytes = 128 << 10;

/// The header describes the compressed data and comes before it, in what may be a pipe. So data that
/// compresses to more than `most_held` is compressed twice.
void emit_block(const Fields& fields, std::uint64_t most_held, const PieceSink& sink) {
    const Archive::Sizes sizes = Archive::measure(fields);
    if (sizes.total > BlockFormat::max_block_bytes) {
        throw Error(fmt::format("cannot save {}: the limit is {}", format_bytes(sizes.total),
                                format_bytes(BlockFormat::max_block_bytes)));
    }
    const auto pack = [&](const PieceSink& take) {
        BlockHeader header{.size = sizes.total};
        ZstdWriter writer(sizes.total, [&](Archive::Piece packed) {
            header.packed_size += packed.size();
            header.packed_checksum = checksum(packed, header.packed_checksum);
            take(packed);
        });
        Archive::stream(fields, sizes, [&](Archive::Piece piece) { writer.write(piece); });
        writer.finish();
        return header;
    };
    Bytes held;
    BlockHeader header = pack([&](Archive::Piece packed) {
        if (held.size() + packed.size() <= most_held) {
            append_densely(held, packed);
        }
    });
    sink(header.encode());
    if (held.size() == header.packed_size) {
        sink(held);
    } else if (pack(sink).packed_checksum != header.packed_checksum) {
        throw Error("the state changed while it was being saved");
    }
}

/// Gives a stretch of a file a piece at a time, and then empty pieces.
std::function<Archive::Piece()> pieces_of(const InputFile& file, std::uint64_t start, std::uint64_t size) {
    return [&file, start, end = start + size, buffer = Bytes()]() mutable {
        const Archive::Piece piece = file.read(start, std::min(end - start, block_piece_bytes), buffer);
        start += piece.size();
        return piece;
    };
}

void unpack_block(const InputFile& file, std::uint64_t start, const BlockHeader& header,
                  const Fields& fields) {
    // No frame shrinks data by more than this, so a false size never reserves much.
    constexpr std::uint64_t best_ratio = 32 << 10;
    if (header.size / best_ratio > header.packed_size) {
        throw Error("its compressed data is damaged");
    }
    ZstdReader reader(header.size, pieces_of(file, start, header.packed_size));
    Archive archive = Archive::loading(header.size, [&] { return reader.next(); });
    fields(archive);
    while (!reader.next().empty()) {
    }
}

} // namespace

Bytes BlockFormat::header() const {
    const std::string line = fmt::format("minuend {} {}\n", kind, version);
    return {line.begin(), line.end()};
}

void append_block(Bytes& file, const Fields& fields) {
    emit_block(fields, unlimited, [&](Archive::Piece piece) { append_densely(file, piece); });
}

void append_block(OutputFile& file, const Fields& fields) {
    constexpr std::uint64_t most_held = 4 << 20;
    emit_block(fields, most_held, [&](Archive::Piece piece) { file.write(piece); });
}

BlockReader::BlockReader(const BlockFormat& format, std::span<const std::uint8_t> file, std::string name)
    : BlockReader(format, InputFile::viewing(std::move(name), file)) {}

BlockReader::BlockReader(const BlockFormat& format, InputFile file) : file_(std::move(file)) {
    constexpr std::uint64_t longest_first_line = 256;
    Bytes buffer;
    const std::string_view text = as_text(file_.read(0, longest_first_line, buffer));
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
    position_ = end + 1 - text.data();
}

std::optional<BlockHeader> BlockReader::verified_header() const {
    const std::uint64_t data_start = position_ + BlockHeader::bytes;
    if (data_start > file_.size()) {
        return std::nullopt;
    }
    Bytes buffer;
    const std::optional<BlockHeader> header =
        BlockHeader::decode(file_.read(position_, BlockHeader::bytes, buffer));
    if (!header) {
        fail("is damaged: a checksum does not match");
    }
    if (header->size > BlockFormat::max_block_bytes) {
        fail("is too large: it unpacks to more than the limit of " +
             format_bytes(BlockFormat::max_block_bytes));
    }
    if (header->packed_size > file_.size() - data_start) {
        return std::nullopt;
    }
    std::uint32_t sum = 0;
    const auto next_piece = pieces_of(file_, data_start, header->packed_size);
    for (Archive::Piece piece = next_piece(); !piece.empty(); piece = next_piece()) {
        sum = checksum(piece, sum);
    }
    if (sum != header->packed_checksum) {
        fail("is damaged: a checksum does not match");
    }
    return header;
}

bool BlockReader::try_read(const Fields& fields) {
    const std::optional<BlockHeader> header = verified_header();
    if (!header) {
        return false;
    }
    try {
        unpack_block(file_, position_ + BlockHeader::bytes, *header, fields);
    } catch (const Error& error) {
        fail(fmt::format("cannot be used: {}", error.what()));
    }
    position_ += BlockHeader::bytes + header->packed_size;
    return true;
}

void BlockReader::read(const Fields& fields) {
    if (!try_read(fields)) {
        fail("is truncated");
    }
}

void BlockReader::skip_to_last() {
    constexpr std::uint64_t bytes_checked = 1 << 20;
    const std::uint64_t search_at = position_ + bytes_checked;
    std::uint64_t last = position_;
    while (const std::optional<BlockHeader> header = verified_header()) {
        last = position_;
        position_ += BlockHeader::bytes + header->packed_size;
        if (last < search_at && position_ >= search_at) {
            position_ = search_from_end().value_or(position_);
        }
    }
    position_ = last;
}

std::optional<std::uint64_t> BlockReader::search_from_end() const {
    // A header is known by its own checksum, and by the signature of the frame that follows it.
    constexpr std::string_view signature = "\x28\xB5\x2F\xFD";
    Bytes buffer;
    for (std::uint64_t end = file_.size(); end > position_;) {
        const std::uint64_t start = end - std::min(end - position_, block_piece_bytes);
        const Archive::Piece piece =
            file_.read(start, end - start + BlockHeader::bytes + signature.size() - 1, buffer);
        for (std::size_t at = as_text(piece).rfind(signature);
             at != std::string_view::npos && at >= BlockHeader::bytes;
             at = as_text(piece).rfind(signature, at - 1)) {
            const auto header = BlockHeader::decode(piece.subspan(at - BlockHeader::bytes));
            if (header && header->packed_size <= file_.size() - (start + at)) {
                return start + at - BlockHeader::bytes;
            }
        }
        end = start;
    }
    return std::nullopt;
}

void BlockReader::fail(std::string_view problem) const {
    throw Error(fmt::format("'{}' {}", name(), problem));
}

} // namespace minuend
