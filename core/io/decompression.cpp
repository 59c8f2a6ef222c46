#include "core/io/compression.hpp"

#include "core/huge_pages.hpp"
#include "core/numbers.hpp"

#include <archive.h>
#include <fmt/core.h>
#include <memory>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

namespace minuend {

namespace {

/// Removes one layer of compression.
class Unpacker {
public:
    Unpacker(std::span<const std::uint8_t> packed, Compression compression, std::uint64_t max_bytes,
             const std::function<void(double)>& progress)
        : packed_(packed), compression_(compression), max_bytes_(max_bytes), progress_(progress) {}

    Bytes unpack() && {
        switch (compression_) {
        case Compression::gzip: unpack_gzip(); break;
        case Compression::zstd: unpack_zstd(); break;
        case Compression::xz:
        case Compression::bzip2: unpack_with_libarchive(); break;
        }
        return std::move(bytes_);
    }

private:
    using Cause = DecompressionError::Cause;

    static constexpr std::size_t block_bytes = 64 << 10;

    /// Uses zlib, because libarchive does not verify gzip's checksums.
    void unpack_gzip() {
        constexpr int gzip_wrapper = 16;
        z_stream stream{};
        if (inflateInit2(&stream, gzip_wrapper + MAX_WBITS) != Z_OK) {
            throw std::bad_alloc();
        }
        const std::unique_ptr<z_stream, decltype(&inflateEnd)> owner(&stream, inflateEnd);
        gz_header first_header{};
        inflateGetHeader(&stream, &first_header);
        Bytes block(block_bytes);
        for (bool is_first = true;;) {
            stream.next_in = const_cast<Bytef*>(packed_.data() + read_);
            stream.avail_in = static_cast<uInt>(std::min(packed_.size() - read_, block_bytes));
            stream.next_out = block.data();
            stream.avail_out = block_bytes;
            const int status = inflate(&stream, Z_NO_FLUSH);
            add(std::span(block).first(block_bytes - stream.avail_out), stream.next_in - packed_.data());
            if (status == Z_STREAM_END && is_finished()) {
                return;
            }
            if (status == Z_STREAM_END) {
                is_first = false;
                inflateReset(&stream);
            } else if (status != Z_OK && first_header.done != 1) {
                fail_in_header();
            } else if (status != Z_OK) {
                fail_inflating(status, stream.msg != nullptr ? stream.msg : zError(status), is_first);
            }
        }
    }

    [[noreturn]] void fail_inflating(int status, std::string_view reason, bool is_first_member) const {
        if (status == Z_BUF_ERROR) {
            fail_truncated();
        }
        if (reason == "incorrect data check" || reason == "incorrect length check") {
            fail_damaged("wrong checksum");
        }
        // Data that is not gzip may still inflate for a while before it fails.
        const bool is_at_start = is_first_member && bytes_.size() < block_bytes;
        fail_damaged(reason, is_at_start ? Cause::unreadable_start : Cause::damaged);
    }

    /// Decompresses whole frames, which needs no window buffer; `zstd --long=31` would ask for 2 GiB.
    void unpack_zstd() {
        const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
        if (!context) {
            throw std::bad_alloc();
        }
        while (!is_finished()) {
            const auto rest = packed_.subspan(read_);
            const std::size_t size = checked_zstd(ZSTD_findFrameCompressedSize(rest.data(), rest.size()));
            Bytes frame = unpack_zstd_frame(*context, rest.first(size));
            if (bytes_.empty()) {
                bytes_.swap(frame);
            }
            add(frame, read_ + size);
        }
    }

    Bytes unpack_zstd_frame(ZSTD_DCtx& context, std::span<const std::uint8_t> frame) const {
        const std::uint64_t most = max_bytes_ - bytes_.size();
        const std::uint64_t declared = ZSTD_getFrameContentSize(frame.data(), frame.size());
        const bool is_declared = declared < ZSTD_CONTENTSIZE_ERROR;
        if (is_declared && declared / zstd_best_ratio > frame.size()) {
            fail_damaged("a frame has a false size");
        }
        if (is_declared && declared > most) {
            fail_too_large();
        }
        for (std::uint64_t room = is_declared ? declared : 8 * frame.size();; room *= 4) {
            Bytes bytes;
            reserve_densely(bytes, std::min(room, most));
            bytes.resize(std::min(room, most));
            const std::size_t size =
                ZSTD_decompressDCtx(&context, bytes.data(), bytes.size(), frame.data(), frame.size());
            if (is_declared || ZSTD_getErrorCode(size) != ZSTD_error_dstSize_tooSmall) {
                bytes.resize(checked_zstd(size));
                return bytes;
            }
            if (room >= most) {
                fail_too_large();
            }
        }
    }

    std::size_t checked_zstd(std::size_t result) const {
        if (ZSTD_getErrorCode(result) == ZSTD_error_srcSize_wrong) {
            fail_truncated();
        }
        if (ZSTD_isError(result) != 0) {
            fail_damaged(ZSTD_getErrorName(result));
        }
        return result;
    }

    void unpack_with_libarchive() {
        const std::unique_ptr<archive, decltype(&archive_read_free)> owner(archive_read_new(),
                                                                           archive_read_free);
        archive* reader = owner.get();
        if (compression_ == Compression::xz) {
            archive_read_support_filter_xz(reader);
        } else {
            archive_read_support_filter_bzip2(reader);
        }
        archive_read_support_format_raw(reader);
        archive_read_support_format_empty(reader);
        archive_entry* entry = nullptr;
        int status = archive_read_open_memory2(reader, packed_.data(), packed_.size(), block_bytes);
        if (status == ARCHIVE_OK) {
            status = archive_read_next_header(reader, &entry);
        }
        if (status < 0) {
            fail_reading(reader, Cause::unreadable_start);
        }
        if (archive_filter_count(reader) < 2) {
            fail_in_header();
        }
        read_ = archive_filter_bytes(reader, -1);
        while (status != ARCHIVE_EOF) {
            const void* block = nullptr;
            std::size_t size = 0;
            la_int64_t offset = 0;
            status = archive_read_data_block(reader, &block, &size, &offset);
            if (status < 0) {
                fail_reading(reader, Cause::damaged);
            }
            add({static_cast<const std::uint8_t*>(block), size}, archive_filter_bytes(reader, -1));
        }
        // libarchive takes a bzip2 stream with a damaged signature for the end of the file.
        if (compression_ == Compression::bzip2 && !is_finished()) {
            fail_damaged("what follows a stream is truncated, or is no stream");
        }
    }

    [[noreturn]] void fail_reading(archive* reader, Cause cause) const {
        const char* message = archive_error_string(reader);
        const std::string_view reason = message != nullptr ? message : "runcated";
        // libarchive has no code for running out of input, and each of its filters words it differently.
        // "runcated" matches the word with either capitalisation.
        if (reason.find("runcated") != reason.npos || reason.find("No progress") != reason.npos) {
            fail_truncated();
        }
        fail_damaged(reason, cause);
    }

    /// `read` is how much of the input has been used by now.
    void add(std::span<const std::uint8_t> more, std::size_t read) {
        if (more.size() > max_bytes_ - bytes_.size()) {
            fail_too_large();
        }
        append_densely(bytes_, more);
        read_ = read;
        if (progress_) {
            progress_(static_cast<double>(read_) / static_cast<double>(packed_.size()));
        }
    }

    /// True if only zeros are left, which block devices and tapes add as padding.
    bool is_finished() const {
        return std::ranges::all_of(packed_.subspan(read_), [](std::uint8_t byte) { return byte == 0; });
    }

    [[noreturn]] void fail_in_header() const {
        throw DecompressionError(Cause::unreadable_start,
                                 fmt::format("has a truncated or damaged {} header", name_of(compression_)));
    }

    [[noreturn]] void fail_truncated() const {
        throw DecompressionError(Cause::truncated,
                                 fmt::format("is truncated: its {} data ends early", name_of(compression_)));
    }

    [[noreturn]] void fail_damaged(std::string_view reason, Cause cause = Cause::damaged) const {
        throw DecompressionError(cause,
                                 fmt::format("has damaged {} data ({})", name_of(compression_), reason));
    }

    [[noreturn]] void fail_too_large() const {
        throw DecompressionError(Cause::too_large, "is too large: it unpacks to more than the limit of " +
                                                       format_bytes(max_bytes_));
    }

    std::span<const std::uint8_t> packed_;
    Compression compression_;
    std::uint64_t max_bytes_;
    const std::function<void(double)>& progress_;
    std::size_t read_ = 0;
    Bytes bytes_;
};

} // namespace

Bytes decompress(std::span<const std::uint8_t> packed, Compression compression, std::uint64_t max_bytes,
                 const std::function<void(double)>& progress) {
    // A web server may have compressed a file again. The bound stops a file that decompresses to itself.
    constexpr int most_layers = 8;
    Bytes bytes = Unpacker(packed, compression, max_bytes, progress).unpack();
    for (int layer = 1; layer < most_layers && compression_of(bytes) == compression; ++layer) {
        try {
            bytes = Unpacker(bytes, compression, max_bytes, progress).unpack();
        } catch (const DecompressionError& error) {
            if (error.cause != DecompressionError::Cause::unreadable_start) {
                throw;
            }
            break;
        }
    }
    return bytes;
}

} // namespace minuend
