#pragma once

#include "core/error.hpp"
#include "core/types.hpp"

#include <functional>
#include <optional>
#include <span>
#include <string_view>

namespace minuend {

enum class Compression : std::uint8_t { xz, gzip, zstd, bzip2 };

std::string_view name_of(Compression compression);
/// The format whose signature these bytes start with.
std::optional<Compression> compression_of(std::span<const std::uint8_t> bytes);

/// The path without a last extension that names a compressed format: "a.img" for "a.img.XZ".
std::string_view unpacked_path(std::string_view path);

/// Its message continues a sentence about the data: "is truncated (...)".
class DecompressionError : public Error {
public:
    enum class Cause : std::uint8_t { unreadable_start, truncated, damaged, too_large };

    DecompressionError(Cause why, const std::string& message) : Error(message), cause(why) {}

    Cause cause;
};

/// Unpacks and checks every member or frame. `progress` is told what share of the input has been read.
Bytes decompress(std::span<const std::uint8_t> packed, Compression compression, std::uint64_t max_bytes,
                 const std::function<void(double)>& progress = {});
/// One zstd frame, at a level that favours speed.
Bytes compress_zstd(std::span<const std::uint8_t> bytes);

/// The CRC-32 of gzip and PNG. `so_far` is that of whatever came before.
std::uint32_t checksum(std::span<const std::uint8_t> bytes, std::uint32_t so_far = 0);

} // namespace minuend
