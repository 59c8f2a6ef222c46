#include "core/io/zstd_stream.hpp"

#include "core/error.hpp"

#include <algorithm>
#include <zstd.h>

namespace minuend {

namespace {

/// Most frames are tiny, and do not need a whole buffer.
Bytes zstd_buffer_for(std::uint64_t size) {
    return Bytes(std::clamp<std::uint64_t>(size, 256, ZSTD_BLOCKSIZE_MAX));
}

} // namespace

ZstdWriter::ZstdWriter(std::uint64_t size, std::function<void(Archive::Piece)> sink)
    : context_(ZSTD_createCCtx(), ZSTD_freeCCtx), sink_(std::move(sink)), buffer_(zstd_buffer_for(size)) {
    if (!context_) {
        throw std::bad_alloc();
    }
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setPledgedSrcSize(context_.get(), size);
}

void ZstdWriter::compress(Archive::Piece piece, bool is_last) {
    ZSTD_inBuffer in{piece.data(), piece.size(), 0};
    for (bool has_more = true; has_more;) {
        ZSTD_outBuffer out{buffer_.data(), buffer_.size(), 0};
        const std::size_t held =
            ZSTD_compressStream2(context_.get(), &out, &in, is_last ? ZSTD_e_end : ZSTD_e_continue);
        if (ZSTD_isError(held) != 0) {
            throw Error(std::string("cannot compress: ") + ZSTD_getErrorName(held));
        }
        sink_({buffer_.data(), out.pos});
        has_more = is_last ? held != 0 : in.pos < in.size;
    }
}

ZstdReader::ZstdReader(std::uint64_t size, std::function<Archive::Piece()> next_packed)
    : context_(ZSTD_createDCtx(), ZSTD_freeDCtx), next_packed_(std::move(next_packed)), left_(size),
      buffer_(zstd_buffer_for(size)) {
    if (!context_) {
        throw std::bad_alloc();
    }
}

Archive::Piece ZstdReader::next() {
    ZSTD_outBuffer out{buffer_.data(), buffer_.size(), 0};
    while (out.pos == 0 && !has_ended_) {
        if (packed_.empty()) {
            packed_ = next_packed_();
        }
        ZSTD_inBuffer in{packed_.data(), packed_.size(), 0};
        const std::size_t wanted = ZSTD_decompressStream(context_.get(), &out, &in);
        packed_ = packed_.subspan(in.pos);
        has_ended_ = wanted == 0;
        const bool is_cut = !has_ended_ && in.size == 0 && out.pos == 0;
        if (ZSTD_isError(wanted) != 0 || is_cut || out.pos > left_ || (has_ended_ && out.pos != left_)) {
            throw Error("its compressed data is damaged");
        }
    }
    left_ -= out.pos;
    return {buffer_.data(), out.pos};
}

} // namespace minuend
