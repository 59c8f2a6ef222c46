#pragma once

#include "core/archive.hpp"
#include "core/io/input_file.hpp"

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

class OutputFile;
struct BlockHeader;

using Fields = std::function<void(Archive&)>;

// These go over the fields more than once, and never hold them uncompressed.
void append_block(Bytes& file, const Fields& fields);
/// Needs little memory however large the block is.
void append_block(OutputFile& file, const Fields& fields);

/// Reads blocks in little memory. A copy goes on by itself from the same place. Each failure is an Error
/// that names the file and the reason.
class BlockReader {
public:
    /// Refuses a file of another kind or of a newer version.
    BlockReader(const BlockFormat& format, InputFile file);
    BlockReader(const BlockFormat& format, std::span<const std::uint8_t> file, std::string name);

    /// False if the file ends before the block does.
    bool try_read(const Fields& fields);
    void read(const Fields& fields);
    /// Goes on to the last whole block, in a time that does not grow with the file: it checks only the
    /// first of the blocks on the way. Stays where it is if there is none.
    void skip_to_last();

    bool at_end() const { return position_ == file_.size(); }
    const std::string& name() const { return file_.name(); }
    [[noreturn]] void fail(std::string_view problem) const;

private:
    /// Of the next block, once its checksums are found right. None if the file ends before the block does.
    std::optional<BlockHeader> verified_header() const;
    /// Where the last whole block starts, if that is not before the next one.
    std::optional<std::uint64_t> search_from_end() const;

    InputFile file_;
    std::uint64_t position_ = 0;
};

} // namespace minuend
