#include "machines/program/text_image.hpp"

#include "core/diagnostics.hpp"
#include "core/numbers.hpp"
#include "machines/program_loader.hpp"

#include <charconv>
#include <fmt/core.h>

namespace minuend {

namespace {

/// One run of characters between separators.
struct ImageItem {
    const Source& source;
    std::string_view text;
    std::uint32_t line;
    std::size_t offset;

    [[noreturn]] void fail(std::size_t at, std::string_view message) const {
        fail_at({source, line, static_cast<std::uint32_t>(offset + at + 1)}, message);
    }
    void require_only(std::string_view digits, std::size_t from, std::string_view kind) const {
        if (const std::size_t at = text.find_first_not_of(digits, from); at != text.npos) {
            fail(at, fmt::format("unexpected in a {} image: {}", kind, describe_character(text.substr(at))));
        }
        if (from == text.size()) {
            fail(0, fmt::format("expected digits after '{}'", text));
        }
    }
};

template <typename Visit>
void for_each_image_item(const Source& source, const Visit& visit) {
    constexpr std::string_view separators = " \t\f\v,";
    for (std::uint32_t number = 1; number <= source->line_count(); ++number) {
        std::string_view line = source->line(number);
        line = line.substr(0, line.find('#'));
        for (std::size_t start = line.find_first_not_of(separators); start != line.npos;) {
            const std::size_t end = line.find_first_of(separators, start);
            visit(ImageItem{source, line.substr(start, end - start), number, start});
            start = line.find_first_not_of(separators, end);
        }
    }
}

Word decimal_word(const ImageItem& item, unsigned bits) {
    const bool negative = item.text.starts_with('-');
    const std::size_t sign = negative || item.text.starts_with('+') ? 1 : 0;
    item.require_only("0123456789", sign, "decimal");
    Word magnitude = 0;
    const auto parsed = std::from_chars(&item.text[sign], item.text.data() + item.text.size(), magnitude);
    const Word most_negative = Word{1} << (bits - 1);
    if (parsed.ec != std::errc{} || magnitude > (negative ? most_negative : low_bits(bits))) {
        item.fail(0, fmt::format("this number does not fit a word of {} bits (-{} to {})", bits,
                                 most_negative, low_bits(bits)));
    }
    return negative ? 0 - magnitude : magnitude;
}

} // namespace

Bytes parse_decimal_image(const Source& source, unsigned word_bits) {
    Bytes image;
    for_each_image_item(source, [&](const ImageItem& item) {
        if (image.size() >= max_image_bytes) {
            item.fail(0, "the image is larger than the limit of " + format_bytes(max_image_bytes));
        }
        const Word word = decimal_word(item, word_bits);
        for (unsigned shift = 0; shift < word_bits; shift += 8) {
            image.push_back(static_cast<std::uint8_t>(word >> shift));
        }
    });
    return image;
}

Bytes parse_hex_image(const Source& source) {
    Bytes image;
    for_each_image_item(source, [&](const ImageItem& item) {
        const std::size_t prefix = item.text.starts_with("0x") || item.text.starts_with("0X") ? 2 : 0;
        item.require_only("0123456789abcdefABCDEF", prefix, "hexadecimal");
        if (item.text.size() % 2 != 0) {
            item.fail(item.text.size() - 1, "half a byte: hexadecimal digits come in pairs");
        }
        for (std::size_t at = prefix; at < item.text.size(); at += 2) {
            std::from_chars(&item.text[at], &item.text[at] + 2, image.emplace_back(), 16);
        }
    });
    return image;
}

} // namespace minuend
