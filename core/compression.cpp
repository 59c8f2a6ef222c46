#include "core/compression.hpp"

#include "core/archive.hpp"
#include "core/files.hpp"
#include "core/huge_pages.hpp"
#include "core/numbers.hpp"

#include <archive.h>
#include <fmt/core.h>
#include <memory>
#include <zlib.h>
#include <zstd.h>

namespace minuend {

namespace {

using Cause = DecompressionError::Cause;
using Unpacker = std::unique_ptr<archive, decltype(&archive_read_free)>;

Unpacker make_unpacker(Compression compression) {
    Unpacker unpacker(archive_read_new(), archive_read_free);
    switch (compression) {
    case Compression::xz: archive_read_support_filter_xz(unpacker.get()); break;
    case Compression::gzip: archive_read_support_filter_gzip(unpacker.get()); break;
    case Compression::zstd: archive_read_support_filter_zstd(unpacker.get()); break;
    }
    archive_read_support_format_raw(unpacker.get());
    archive_read_support_format_empty(unpacker.get());
    return unpacker;
}

[[noreturn]] void fail_truncated(Compression compression) {
    throw DecompressionError(Cause::truncated,
                             fmt::format("is truncated: its {} data ends early", name_of(compression)));
}

[[noreturn]] void fail_unpacking(archive* unpacker, Compression compression, Cause cause) {
    const char* message = archive_error_string(unpacker);
    const std::string_view reason = message != nullptr ? message : "runcated";
    // libarchive has no code for running out of input, and each of its filters words it differently.
    if (reason.find("runcated") != reason.npos || reason.find("No progress") != reason.npos) {
        fail_truncated(compression);
    }
    throw DecompressionError(cause, fmt::format("has damaged {} data ({})", name_of(compression), reason));
}

/// libarchive skips the trailer, which is gzip's only protection. It covers the file's last member.
void check_gzip_trailer(std::span<const std::uint8_t> packed, std::span<const std::uint8_t> unpacked) {
    std::uint32_t sum = 0;
    std::uint32_t size = 0;
    Archive::loading(packed.last(sizeof sum + sizeof size))(sum, size);
    if (size > unpacked.size() || checksum(unpacked.last(size)) != sum) {
        throw DecompressionError(Cause::damaged, "has damaged gzip data (wrong checksum)");
    }
}

} // namespace

std::string_view name_of(Compression compression) {
    switch (compression) {
    case Compression::xz: return "xz";
    case Compression::gzip: return "gzip";
    case Compression::zstd: break;
    }
    return "zstd";
}

std::optional<Compression> compression_of(std::span<const std::uint8_t> bytes) {
    using namespace std::string_view_literals;
    const std::string_view start = as_text(bytes);
    if (start.starts_with("\xFD\x37zXZ\0"sv)) {
        return Compression::xz;
    }
    if (start.starts_with("\x1F\x8B\x08")) {
        return Compression::gzip;
    }
    if (start.starts_with("\x28\xB5\x2F\xFD")) {
        return Compression::zstd;
    }
    return std::nullopt;
}

std::string_view unpacked_path(std::string_view path) {
    const std::string extension = extension_of(path);
    const bool packed =
        extension == ".xz" || extension == ".gz" || extension == ".zst" || extension == ".zstd";
    return path.substr(0, path.size() - (packed ? extension.size() : 0));
}

Bytes decompress(std::span<const std::uint8_t> packed, Compression compression, std::uint64_t max_bytes,
                 const std::function<void(double)>& progress) {
    const Unpacker unpacker = make_unpacker(compression);
    archive_entry* entry = nullptr;
    int status = archive_read_open_memory2(unpacker.get(), packed.data(), packed.size(), 64 << 10);
    if (status == ARCHIVE_OK) {
        status = archive_read_next_header(unpacker.get(), &entry);
    }
    if (status < 0) {
        fail_unpacking(unpacker.get(), compression, Cause::unreadable_start);
    }
    const int layers = archive_filter_count(unpacker.get()) - 1;
    if (layers == 0) {
        throw DecompressionError(Cause::unreadable_start,
                                 fmt::format("has a truncated or damaged {} header", name_of(compression)));
    }

    Bytes bytes;
    while (status != ARCHIVE_EOF) {
        const void* block = nullptr;
        std::size_t size = 0;
        la_int64_t offset = 0;
        status = archive_read_data_block(unpacker.get(), &block, &size, &offset);
        if (status < 0) {
            fail_unpacking(unpacker.get(), compression, Cause::damaged);
        }
        if (size > max_bytes - bytes.size()) {
            throw DecompressionError(Cause::too_large, "is too large: it unpacks to more than the limit of " +
                                                           format_bytes(max_bytes));
        }
        append_densely(bytes, {static_cast<const std::uint8_t*>(block), size});
        if (progress) {
            progress(static_cast<double>(archive_filter_bytes(unpacker.get(), -1)) /
                     static_cast<double>(packed.size()));
        }
    }
    if (compression == Compression::gzip && layers == 1) {
        check_gzip_trailer(packed, bytes);
    }
    return bytes;
}

Bytes compress_zstd(std::span<const std::uint8_t> bytes) {
    Bytes packed;
    reserve_densely(packed, ZSTD_compressBound(bytes.size()));
    packed.resize(packed.capacity());
    const std::size_t size = ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), 1);
    if (ZSTD_isError(size) != 0) {
        throw Error(fmt::format("cannot compress: {}", ZSTD_getErrorName(size)));
    }
    packed.resize(size);
    return packed;
}

std::uint32_t checksum(std::span<const std::uint8_t> bytes, std::uint32_t so_far) {
    return bytes.empty() ? so_far : static_cast<std::uint32_t>(crc32_z(so_far, bytes.data(), bytes.size()));
}

} // namespace minuend
