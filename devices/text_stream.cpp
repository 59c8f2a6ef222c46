#include "devices/text_stream.hpp"

#include "core/archive.hpp"
#include "core/text/unicode.hpp"

#include <utility>

namespace minuend {

void TextStream::feed(std::uint8_t byte, std::string& text) {
    const std::size_t start = text.size();
    decode(byte, text);
    normalise_line_ends(text, start, after_return_);
}

void TextStream::decode(std::uint8_t byte, std::string& text) {
    if (encoding_ == Encoding::narrow_or_little) {
        encoding_ = byte == 0 ? Encoding::little_endian : Encoding::narrow;
        if (byte == 0) {
            return;
        }
    }
    if (encoding_ == Encoding::narrow) {
        text += static_cast<char>(byte);
        return;
    }
    held_ += static_cast<char>(byte);
    if (encoding_ == Encoding::unknown) {
        detect(text);
    } else {
        const auto order = encoding_ == Encoding::big_endian ? std::endian::big : std::endian::little;
        held_.erase(0, append_decoded(text, held_, 2, order));
    }
}

void TextStream::finish(std::string& text) {
    const std::size_t start = text.size();
    text += std::exchange(held_, {});
    normalise_line_ends(text, start, after_return_);
}

void TextStream::serialize(Archive& archive) {
    archive(encoding_, held_, after_return_);
    archive.require(encoding_ <= Encoding::big_endian && held_.size() < 4, "the input's encoding");
}

void TextStream::detect(std::string& text) {
    for (const auto& [mark, encoding] : {std::pair{byte_order_mark::utf8, Encoding::narrow},
                                         std::pair{byte_order_mark::utf16_little, Encoding::little_endian},
                                         std::pair{byte_order_mark::utf16_big, Encoding::big_endian}}) {
        if (mark == held_) {
            encoding_ = encoding;
            held_.clear();
            return;
        }
        if (mark.starts_with(held_)) {
            return;
        }
    }
    if (held_[0] == 0) {
        encoding_ = Encoding::big_endian;
        return;
    }
    encoding_ = held_.size() == 1 ? Encoding::narrow_or_little : Encoding::narrow;
    text += std::exchange(held_, {});
}

} // namespace minuend
