#pragma once

#include "core/archive.hpp"
#include "core/io/input_file.hpp"

#include <optional>
#include <string>

namespace minuend {

/// A stored binary format. A file is the line `minuend KIND VERSION` and then blocks, each compressed and
/// checksummed separately so that more can be appended.
struct BlockFormat {
    std::string_view kind;
    unsigned version; ///< the one that is written, and the newest that is read

    /// The most that one block may hold before compression.
    static constexpr std::uint64_t max_block_bytes = std::uint64_t{4} << 30;

    Bytes header() const;
};

class OutputFile;
struct BlockHeader;

using Fields = std::function<void(Archive&)>;

// These call `fields` more than once, and never hold the uncompressed data.
void append_block(Bytes& file, const Fields& fields);
/// Needs little memory however large the block is.
void append_block(OutputFile& file, const Fields& fields);

/// Reads blocks in constant memory. A copy continues independently from the same position. Each failure is an
/// Error that names the file and the reason.
class BlockReader {
public:
    /// Refuses a file of another kind or of a newer version.
    BlockReader(const BlockFormat& format, InputFile file);
    BlockReader(const BlockFormat& format, std::span<const std::uint8_t> file, std::string name);

    /// False if the file ends before the block does.
    bool try_read(const Fields& fields);
    void read(const Fields& fields);
    /// Seeks to the last complete block, if there is one. Only the first megabyte of the blocks before it is
    /// verified, so the time does not grow with the file.
    void skip_to_last();

    bool at_end() const { return position_ == file_.size(); }
    const std::string& name() const { return file_.name(); }
    [[noreturn]] void fail(std::string_view problem) const;

private:
    /// The next block's header, with both checksums verified. Empty if the file ends before the block does.
    std::optional<BlockHeader> verified_header() const;
    /// The offset of the last complete block, if it is at or after the current position.
    std::optional<std::uint64_t> search_from_end() const;

    InputFile file_;
    std::uint64_t position_ = 0;
};

} // namespace minuend
