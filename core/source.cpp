#include "core/source.hpp"

#include "core/files.hpp"
#include "core/unicode.hpp"

namespace minuend {
namespace {

void normalise_line_ends(std::string& text) {
    std::size_t kept = 0;
    bool after_return = false;
    for (const char byte : text) {
        if (byte != '\n' || !after_return) {
            text[kept++] = byte == '\r' ? '\n' : byte;
        }
        after_return = byte == '\r';
    }
    text.resize(kept);
}

} // namespace

Source SourceText::read(const std::string& path) {
    const Bytes bytes = read_file(path, max_bytes);
    return from_bytes(path, {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

Source SourceText::from_bytes(std::string name, std::string_view bytes) {
    auto source = std::make_shared<SourceText>();
    source->name_ = std::move(name);
    source->text_ = decode_text(bytes);
    normalise_line_ends(source->text_);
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
    const std::string_view rest = text().substr(line_starts_[number - 1]);
    return rest.substr(0, rest.find('\n'));
}

} // namespace minuend
