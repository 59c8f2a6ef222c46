#include "devices/text_stream.hpp"

#include "core/archive.hpp"
#include "core/text/unicode.hpp"

#include <string_view>
#include <utility>

namespace minuend {

namespace {

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
constexpr std::string_view little_endian_mark = "\xFF\xFE";
constexpr std::string_view big_endian_mark = "\xFE\xFF";

} // namespace

void TextStream::feed(std::uint8_t byte, std::string& text) {
    if (encoding_ == Encoding::narrow_or_little) {
        encoding_ = byte == 0 ? Encoding::little_endian : Encoding::narrow;
        if (byte == 0) {
            return;
        }
    }
    if (encoding_ == Encoding::narrow) {
        emit(static_cast<char>(byte), text);
        return;
    }
    held_ += static_cast<char>(byte);
    if (encoding_ == Encoding::unknown) {
        detect(text);
    } else {
        decode_wide(text);
    }
}

void TextStream::finish(std::string& text) {
    for (const char character : std::exchange(held_, {})) {
        emit(character, text);
    }
}

void TextStream::serialize(Archive& archive) {
    archive(encoding_, held_, after_return_);
    archive.require(encoding_ <= Encoding::big_endian && held_.size() < 4, "the input's encoding");
}

void TextStream::detect(std::string& text) {
    for (const auto& [mark, encoding] :
         {std::pair{utf8_mark, Encoding::narrow}, std::pair{little_endian_mark, Encoding::little_endian},
          std::pair{big_endian_mark, Encoding::big_endian}}) {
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
    finish(text);
}

void TextStream::decode_wide(std::string& text) {
    const std::endian order = encoding_ == Encoding::big_endian ? std::endian::big : std::endian::little;
    for (Character next; (next = first_utf16_character(held_, order)).bytes != 0;
         held_.erase(0, next.bytes)) {
        std::string narrow;
        append_utf8(narrow, next.code);
        for (const char byte : narrow) {
            emit(byte, text);
        }
    }
}

void TextStream::emit(char character, std::string& text) {
    const bool ends_crlf = after_return_ && character == '\n';
    after_return_ = character == '\r';
    if (!ends_crlf) {
        text += after_return_ ? '\n' : character;
    }
}

} // namespace minuend
