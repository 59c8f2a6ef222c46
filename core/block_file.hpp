#pragma once

#include "core/archive.hpp"

#include <optional>
#include <string>

namespace minuend {

/// A kind of binary file that users keep. Such a file is the line `minuend KIND VERSION`, then blocks,
/// each compressed and checksummed by itself so that a file can grow.
struct BlockFormat {
    std::string_view kind;
    unsigned version; ///< the one that is written, and the newest that is read

    /// The most that one block may hold before compression.
    static constexpr std::uint64_t max_block_bytes = std::uint64_t{4} << 30;

    Bytes header() const;
};

using Fields = std::function<void(Archive&)>;

void append_block(Bytes& file, const Fields& fields);

/// Each failure is an Error that names the file and the reason.
class BlockReader {
public:
    /// Refuses a file of another kind or of a newer version.
    BlockReader(const BlockFormat& format, std::span<const std::uint8_t> file, std::string name);

    /// False if the file ends before the block does.
    bool try_read(const Fields& fields);
    void read(const Fields& fields);
    bool at_end() const { return rest_.empty(); }
    [[noreturn]] void fail(std::string_view problem) const;

private:
    std::span<const std::uint8_t> rest_;
    std::string name_;
};

} // namespace minuend
