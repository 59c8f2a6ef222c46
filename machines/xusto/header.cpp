#include "machines/xusto/source.hpp"

#include "core/diagnostics.hpp"

#include <algorithm>
#include <charconv>
#include <fmt/core.h>
#include <map>

namespace minuend::xusto {

namespace {

constexpr std::string_view header_separators = "/ \t";
constexpr std::size_t max_header_bytes = 1024;

class HeaderReader {
public:
    explicit HeaderReader(const Source& source) : source_(source), line_(source->line(1)) {
        add_token("f", flags_);
        for (const ByteRegister& byte : header_.registers.bytes()) {
            add_token(byte.token, byte.byte);
        }
        add_token("sx", header_.width);
        add_token("sy", header_.height);
    }

    InitialState read() {
        if (line_.size() > max_header_bytes) {
            fail_at({source_, 1, 1}, fmt::format("the header is longer than {} bytes", max_header_bytes));
        }
        std::size_t at = 1;
        while ((at = line_.find_first_not_of(header_separators, at)) != std::string_view::npos) {
            at += read_entry(line_.substr(at, line_.find_first_of(header_separators, at) - at));
        }
        diagnostics_.throw_if_errors();
        header_.registers.set_flags(flags_);
        return header_;
    }

private:
    void add_token(std::string_view token, std::uint8_t& field) {
        tokens_.emplace_back(token);
        unset_.emplace(token, &field);
    }

    Location location_of(std::string_view part) const {
        return {source_, 1, static_cast<std::uint32_t>(part.data() - line_.data() + 1)};
    }

    void warn(std::string_view part, const std::string& message) {
        header_.warnings += format_diagnostic(location_of(part), "warning", message);
        if (!header_.warnings.ends_with('\n')) {
            header_.warnings += '\n';
        }
    }

    /// Returns the number of bytes consumed.
    std::size_t read_entry(std::string_view entry) {
        const std::size_t colon = entry.find(':');
        if (colon == 0 || colon == std::string_view::npos) {
            diagnostics_.error(
                location_of(entry),
                fmt::format("expected TOKEN:VALUE in the header, as in 'wx:0x03', not '{}'", entry));
            return entry.size();
        }
        const std::string_view token = entry.substr(0, colon);
        std::string_view value = entry.substr(colon + 1);
        // Slashes are optional, so the next token may follow a value at once.
        if (value.starts_with("0x") && value.find(':') != std::string_view::npos) {
            value = value.substr(
                0, std::min<std::size_t>(4, value.find_first_not_of("0123456789abcdefABCDEF", 2)));
        }
        if (std::ranges::count(tokens_, token) == 0) {
            warn(token,
                 fmt::format("ignoring the unknown header token '{}'{}", token, suggestion(token, tokens_)));
        } else if (const std::uint8_t byte = read_value(token, value);
                   const auto field = unset_.extract(token)) {
            *field.mapped() = byte;
        } else {
            warn(token, fmt::format("ignoring this second '{}'", token));
        }
        return colon + 1 + value.size();
    }

    std::uint8_t read_value(std::string_view token, std::string_view text) {
        const std::string_view digits = text.substr(text.starts_with("0x") || text.starts_with("0X") ? 2 : 0);
        std::uint8_t value = 0;
        const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), value, 16);
        if (end != digits.data() + digits.size() && (*end & 0x80) != 0) {
            const std::string_view stray = digits.substr(end - digits.data());
            diagnostics_.error(location_of(stray), "unexpected " + describe_character(stray));
        } else if (failure != std::errc{} || end != digits.data() + digits.size()) {
            diagnostics_.error(
                location_of(text),
                fmt::format("header token '{}' takes a hexadecimal value from 0x00 to 0xff, not "
                            "'{}'{}",
                            token, text, text.starts_with('-') ? "; write -1 as 0xff" : ""));
        } else if (value == 0 && (token == "sx" || token == "sy")) {
            diagnostics_.error(location_of(text),
                               fmt::format("the grid is empty: '{}' must be at least 1", token));
        }
        return value;
    }

    std::vector<std::string> tokens_;
    std::map<std::string_view, std::uint8_t*> unset_; ///< the fields of the tokens not yet seen
    std::uint8_t flags_ = flag::execute;
    Source source_;
    std::string_view line_;
    Diagnostics diagnostics_;
    InitialState header_;
};

} // namespace

InitialState read_header(const Source& source) {
    return HeaderReader(source).read();
}

} // namespace minuend::xusto
