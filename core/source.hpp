#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace minuend {

/// A text file as UTF-8 with LF line ends, however it was saved: with a byte-order mark, as UTF-16 or
/// Latin-1, or with CRLF or CR. Every text input is read through this class.
class SourceText {
public:
    static constexpr std::uint64_t max_bytes = 256 << 20;

    static std::shared_ptr<const SourceText> read(const std::string& path);
    static std::shared_ptr<const SourceText> from_bytes(std::string name, std::string_view bytes);

    const std::string& name() const { return name_; }
    std::string_view text() const { return text_; }
    std::uint32_t line_count() const { return static_cast<std::uint32_t>(line_starts_.size()); }
    /// Counted from 1, without its line end.
    std::string_view line(std::uint32_t number) const;

private:
    std::string name_;
    std::string text_;
    std::vector<std::uint32_t> line_starts_;
};

using Source = std::shared_ptr<const SourceText>;

/// A position in a source. Lines and columns count from 1; a column counts bytes of UTF-8.
struct Location {
    Source source;
    std::uint32_t line = 0;
    std::uint32_t column = 0;
};

} // namespace minuend
