#pragma once

#include "core/error.hpp"
#include "core/types.hpp"

#include <functional>
#include <optional>
#include <span>
#include <string_view>

namespace minuend {

enum class Compression : std::uint8_t { xz, gzip, zstd, bzip2 };

/// No zstd frame compresses by more than this, so a size that implies more is false.
inline constexpr std::uint64_t zstd_best_ratio = 32 << 10;

std::string_view name_of(Compression compression);
/// The format whose signature these bytes start with.
std::optional<Compression> compression_of(std::span<const std::uint8_t> bytes);

/// The path without a last extension that names a compressed format: "a.img" for "a.img.XZ".
std::string_view unpacked_path(std::string_view path);

/// The message is a predicate, such as "is truncated (...)", to put after the file's name.
class DecompressionError : public Error {
public:
    enum class Cause : std::uint8_t { unreadable_start, truncated, damaged, too_large };

    DecompressionError(Cause why, const std::string& message) : Error(message), cause(why) {}

    Cause cause;
};

/// Decompresses and verifies every member or frame. `progress` gets the fraction of the input read so far.
Bytes decompress(std::span<const std::uint8_t> packed, Compression compression, std::uint64_t max_bytes,
                 const std::function<void(double)>& progress = {});
/// One zstd frame, at a level that favours speed.
Bytes compress_zstd(std::span<const std::uint8_t> bytes);

/// The CRC-32 that gzip and PNG use. `so_far` is the CRC of the preceding data.
std::uint32_t checksum(std::span<const std::uint8_t> bytes, std::uint32_t so_far = 0);

} // namespace minuend
