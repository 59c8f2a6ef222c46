#include "core/source.hpp"

#include "core/files.hpp"
#include "core/text/unicode.hpp"

#include <algorithm>

namespace minuend {

Source SourceText::read(const std::string& path) {
    const Bytes bytes = read_file(path, max_bytes);
    return from_bytes(path, as_text(bytes));
}

Source SourceText::from_bytes(std::string name, std::string_view bytes) {
    auto source = std::make_shared<SourceText>();
    source->name_ = std::move(name);
    source->text_ = to_utf8(to_narrow_text(bytes));
    source->line_starts_.reserve(std::ranges::count(source->text_, '\n') + 1);
    for (std::size_t start = 0; start < source->text_.size();) {
        source->line_starts_.push_back(static_cast<std::uint32_t>(start));
        start = std::min(source->text_.find('\n', start), source->text_.size()) + 1;
    }
    return source;
}

std::string_view SourceText::line(std::uint32_t number) const {
    if (number == 0 || number > line_count()) {
        return {};
    }
    const std::size_t start = line_starts_[number - 1];
    const std::size_t end =
        number < line_count() ? line_starts_[number] - 1 : text_.size() - (text_.ends_with('\n') ? 1 : 0);
    return text().substr(start, end - start);
}

} // namespace minuend
