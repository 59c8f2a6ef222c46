#pragma once

#include "core/archive.hpp"

#include <memory>

struct ZSTD_CCtx_s;
struct ZSTD_DCtx_s;

namespace minuend {

/// Makes one zstd frame of data that comes in pieces, at a level that favours speed. The same pieces always
/// give the same frame.
class ZstdWriter {
public:
    /// `size` is that of all the pieces.
    ZstdWriter(std::uint64_t size, std::function<void(Archive::Piece)> sink);

    void write(Archive::Piece piece) { compress(piece, false); }
    void finish() { compress({}, true); }

private:
    void compress(Archive::Piece piece, bool is_last);

    std::unique_ptr<ZSTD_CCtx_s, std::size_t (*)(ZSTD_CCtx_s*)> context_;
    std::function<void(Archive::Piece)> sink_;
    Bytes buffer_;
};

/// Unpacks a frame a piece at a time.
class ZstdReader {
public:
    /// `next_packed` gives an empty piece at the end. `size` is what the frame should unpack to.
    ZstdReader(std::uint64_t size, std::function<Archive::Piece()> next_packed);

    /// Empty at the end. Throws Error if the frame is damaged or of another size.
    Archive::Piece next();

private:
    std::unique_ptr<ZSTD_DCtx_s, std::size_t (*)(ZSTD_DCtx_s*)> context_;
    std::function<Archive::Piece()> next_packed_;
    std::uint64_t left_;
    Archive::Piece packed_;
    Bytes buffer_;
    bool has_ended_ = false;
};

} // namespace minuend
