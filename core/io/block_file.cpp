#include "core/io/block_file.hpp"

#include "core/files.hpp"
#include "core/huge_pages.hpp"
#include "core/io/compression.hpp"
#include "core/numbers.hpp"

#include <charconv>
#include <fmt/core.h>
#include <zstd.h>

namespace minuend {

/// Precedes each block's zstd frame. It has its own checksum, so that a damaged size is not mistaken for a
/// truncated file.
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

    /// Empty if the checksum is wrong.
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

/// Most blocks are tiny, and do not need a full buffer.
Bytes zstd_buffer_for(std::uint64_t size) {
    return Bytes(std::clamp<std::uint64_t>(size, 256, ZSTD_BLOCKSIZE_MAX));
}

/// Streams the fields to `sink` as one zstd frame, at a level that favours speed.
BlockHeader pack_block(const Fields& fields, const Archive::Sizes& sizes, const PieceSink& sink) {
    const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(), ZSTD_freeCCtx);
    if (!context) {
        throw std::bad_alloc();
    }
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setPledgedSrcSize(context.get(), sizes.total);
    BlockHeader header{.size = sizes.total};
    Bytes buffer = zstd_buffer_for(sizes.total);
    const auto compress = [&](Archive::Piece piece, ZSTD_EndDirective mode) {
        ZSTD_inBuffer in{piece.data(), piece.size(), 0};
        for (bool has_more = true; has_more;) {
            ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
            const std::size_t held = ZSTD_compressStream2(context.get(), &out, &in, mode);
            if (ZSTD_isError(held) != 0) {
                throw Error(std::string("cannot compress: ") + ZSTD_getErrorName(held));
            }
            const Archive::Piece packed(buffer.data(), out.pos);
            header.packed_size += packed.size();
            header.packed_checksum = checksum(packed, header.packed_checksum);
            sink(packed);
            has_more = mode == ZSTD_e_end ? held != 0 : in.pos < in.size;
        }
    };
    Archive::stream(fields, sizes, [&](Archive::Piece piece) { compress(piece, ZSTD_e_continue); });
    compress({}, ZSTD_e_end);
    return header;
}

/// The header holds the compressed size but comes first, and the output may be a pipe. So a block that
/// compresses to more than `most_held` bytes is compressed twice.
void emit_block(const Fields& fields, std::uint64_t most_held, const PieceSink& sink) {
    const Archive::Sizes sizes = Archive::measure(fields);
    if (sizes.total > BlockFormat::max_block_bytes) {
        throw Error(fmt::format("cannot save {}: the limit is {}", format_bytes(sizes.total),
                                format_bytes(BlockFormat::max_block_bytes)));
    }
    Bytes held;
    BlockHeader header = pack_block(fields, sizes, [&](Archive::Piece packed) {
        if (held.size() + packed.size() <= most_held) {
            append_densely(held, packed);
        }
    });
    sink(header.encode());
    if (held.size() == header.packed_size) {
        sink(held);
    } else if (pack_block(fields, sizes, sink).packed_checksum != header.packed_checksum) {
        throw Error("the state changed while it was being saved");
    }
}

/// Returns a function that yields a range of a file piece by piece, and then empty pieces.
std::function<Archive::Piece()> pieces_of(const InputFile& file, std::uint64_t start, std::uint64_t size) {
    return [&file, start, end = start + size, buffer = Bytes()]() mutable {
        const Archive::Piece piece = file.read(start, std::min(end - start, block_piece_bytes), buffer);
        start += piece.size();
        return piece;
    };
}

/// Loads the fields from the zstd frame at `start`, a piece at a time, and checks the frame to its end.
void unpack_block(const InputFile& file, std::uint64_t start, const BlockHeader& header,
                  const Fields& fields) {
    const auto require = [](bool holds) {
        if (!holds) {
            throw Error("its compressed data is damaged");
        }
    };
    require(header.size / zstd_best_ratio <= header.packed_size);
    const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
    if (!context) {
        throw std::bad_alloc();
    }
    const auto next_packed = pieces_of(file, start, header.packed_size);
    Archive::Piece packed;
    Bytes buffer = zstd_buffer_for(header.size);
    std::uint64_t left = header.size;
    bool has_ended = false;
    const auto next_piece = [&] {
        ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
        while (out.pos == 0 && !has_ended) {
            packed = packed.empty() ? next_packed() : packed;
            ZSTD_inBuffer in{packed.data(), packed.size(), 0};
            const std::size_t wanted = ZSTD_decompressStream(context.get(), &out, &in);
            packed = packed.subspan(in.pos);
            has_ended = wanted == 0;
            require(ZSTD_isError(wanted) == 0 && out.pos <= left);
            require(has_ended ? out.pos == left : in.size != 0 || out.pos != 0);
        }
        left -= out.pos;
        return Archive::Piece(buffer.data(), out.pos);
    };
    Archive archive = Archive::loading(header.size, next_piece);
    fields(archive);
    while (!next_piece().empty()) {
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
    // A header is recognised by its own checksum, and by the zstd signature that follows it.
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
