#include "core/io/compression.hpp"

#include "core/files.hpp"
#include "core/words.hpp"

#include <array>
#include <fmt/core.h>
#include <zlib.h>
#include <zstd.h>

namespace minuend {

namespace {

/// pzstd starts its files with a frame that holds no data.
bool starts_as_zstd(std::span<const std::uint8_t> bytes) {
    while (bytes.size() >= 4) {
        const Word signature = load_word(bytes.data(), 4);
        if ((signature & ZSTD_MAGIC_SKIPPABLE_MASK) != ZSTD_MAGIC_SKIPPABLE_START || bytes.size() < 8) {
            return signature == ZSTD_MAGICNUMBER;
        }
        bytes = bytes.subspan(std::min<std::uint64_t>(8 + load_word(&bytes[4], 4), bytes.size()));
    }
    return false;
}

/// "BZh" and the block size are followed by the magic number of a block, or of the stream's end.
bool starts_as_bzip2(std::string_view start) {
    return start.size() >= 10 && start.starts_with("BZh") && start[3] >= '1' && start[3] <= '9' &&
           (start.substr(4, 6) == "1AY&SY" || start.substr(4, 6) == "\x17\x72\x45\x38\x50\x90");
}

} // namespace

std::string_view name_of(Compression compression) {
    constexpr std::array<std::string_view, 4> names{"xz", "gzip", "zstd", "bzip2"};
    return names.at(static_cast<std::size_t>(compression));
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
    if (starts_as_zstd(bytes)) {
        return Compression::zstd;
    }
    if (starts_as_bzip2(start)) {
        return Compression::bzip2;
    }
    return std::nullopt;
}

std::string_view unpacked_path(std::string_view path) {
    const std::string extension = extension_of(path);
    const bool packed = extension == ".xz" || extension == ".gz" || extension == ".zst" ||
                        extension == ".zstd" || extension == ".bz2";
    return path.substr(0, path.size() - (packed ? extension.size() : 0));
}

Bytes compress_zstd(std::span<const std::uint8_t> bytes) {
    Bytes packed(ZSTD_compressBound(bytes.size()));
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
