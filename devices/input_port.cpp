#include "core/archive.hpp"
#include "core/diagnostics.hpp"
#include "devices/device_types.hpp"
#include "devices/ports.hpp"
#include "devices/text_stream.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <fmt/core.h>
#include <limits>
#include <nlohmann/json.hpp>

namespace minuend {

namespace {

/// One word that yields the next value of the host's input at each data read.
class InputPort final : public Device {
public:
    InputPort(const Settings& settings, Board& board)
        : board_(board), format_(port_format(settings, "format")),
          stops_at_end_(settings.text("at_end") == "stop") {}

    std::uint64_t words() const override { return 1; }

    /// Throws Error if the input is not a number where one is expected.
    Readiness poll(std::uint64_t /*offset*/, TransferKind /*kind*/) override {
        while (!has_next_ && (text_.empty() || !take_value())) {
            const bool is_plain = format_ == PortFormat::numbers && text_.empty() && stream_.passes_ascii();
            const std::optional<Input> input = is_plain ? take_short_number() : read_byte();
            if (!input) {
                break;
            }
            if (input->status == Input::Status::pending) {
                return Readiness::waiting;
            }
            if (input->status == Input::Status::ready) {
                receive(static_cast<std::uint8_t>(input->value));
            } else if (!end_last_line()) {
                return stops_at_end_ ? Readiness::exhausted : Readiness::ready;
            }
        }
        return Readiness::ready;
    }

    Word read(std::uint64_t offset, TransferKind kind) override {
        if (kind == TransferKind::fetch ||
            (!has_next_ && (poll(offset, kind) != Readiness::ready || !has_next_))) {
            return 0;
        }
        has_next_ = false;
        ++values_read_;
        return next_ & low_bits(bits());
    }

    void serialize(Archive& archive) override {
        archive(stream_, text_, line_, line_open_, has_next_, next_, values_read_);
    }

    void inspect(Json& state) const override { state["values_read"] = values_read_; }

private:
    static constexpr std::size_t max_number_length = 100;

    unsigned bits() const { return board_.bus.shape().word_bits; }
    std::int64_t largest() const { return static_cast<std::int64_t>(low_bits(bits() - 1)); }

    Input read_byte() const { return board_.host->read(Channel::bytes, board_.counters); }

    void receive(std::uint8_t byte) {
        if (format_ == PortFormat::characters) {
            text_ += static_cast<char>(byte);
            return;
        }
        stream_.feed(byte, text_);
        if (!text_.empty()) {
            line_open_ = text_.back() != '\n';
        }
    }

    /// Supplies a missing last line end. False if there was nothing to finish.
    bool end_last_line() {
        stream_.finish(text_);
        if (!line_open_ && text_.empty()) {
            return false;
        }
        text_ += '\n';
        line_open_ = false;
        return true;
    }

    /// Moves a whole value from `text_` to `next_`, if there is one.
    bool take_value() {
        if (format_ == PortFormat::numbers) {
            has_next_ = take_number();
        } else if (!text_.empty()) {
            const bool ends_string = format_ == PortFormat::strings && text_[0] == '\n';
            next_ = ends_string ? 0 : static_cast<std::uint8_t>(text_[0]);
            text_.erase(0, 1);
            has_next_ = true;
        }
        return has_next_;
    }

    static bool is_separator(char character) {
        return character == ' ' || character == ',' || (character >= '\t' && character <= '\r');
    }

    /// The quick way to the next value, for the usual case of a short number and a separator. Returns the
    /// first input that it does not deal with; `text_` then has what came before.
    std::optional<Input> take_short_number() {
        std::array<char, std::numeric_limits<std::int64_t>::digits10> seen{};
        std::size_t length = 0;
        std::int64_t magnitude = 0;
        Input input = read_byte();
        const auto is_byte = [&](char lowest, char highest) {
            return input.status == Input::Status::ready && input.value >= lowest && input.value <= highest;
        };
        const bool is_negative = is_byte('-', '-');
        if (is_negative) {
            seen[length++] = '-';
            input = read_byte();
        }
        for (; is_byte('0', '9') && length < seen.size(); input = read_byte()) {
            seen[length++] = static_cast<char>(input.value);
            magnitude = magnitude * 10 + input.value - '0';
        }
        const bool ends_line = is_byte('\n', '\n');
        if ((ends_line || is_byte(' ', ' ')) && length > (is_negative ? 1 : 0) && magnitude <= largest()) {
            next_ = static_cast<Word>(is_negative ? -magnitude : magnitude);
            has_next_ = true;
            line_ += ends_line ? 1 : 0;
            line_open_ = !ends_line;
            return std::nullopt;
        }
        text_.assign(seen.data(), length);
        line_open_ = line_open_ || length != 0;
        return input;
    }

    bool take_number() {
        while (!text_.empty() && is_separator(text_[0])) {
            line_ += text_[0] == '\n' ? 1 : 0;
            text_.erase(0, 1);
        }
        const auto end = std::ranges::find_if(text_, is_separator);
        if (end == text_.end() && text_.size() <= max_number_length) {
            return false;
        }
        next_ = static_cast<Word>(parse_number({text_.begin(), end}));
        text_.erase(text_.begin(), end);
        return true;
    }

    std::int64_t parse_number(std::string_view word) const {
        const std::size_t sign = word.starts_with('-') || word.starts_with('+') ? 1 : 0;
        const std::size_t stray = word.find_first_not_of("0123456789", sign);
        if (stray != std::string_view::npos || word.size() == sign) {
            refuse(fmt::format("expected a decimal number, but found {} (to read text, set the input port's "
                               "format to characters or strings)",
                               describe_character(word.substr(word.size() == sign ? 0 : stray))));
        }
        if (word.size() > max_number_length) {
            refuse(fmt::format("a number is longer than {} characters", max_number_length));
        }
        std::int64_t value = 0;
        const auto parsed = std::from_chars(word.data() + (word[0] == '+' ? 1 : 0), word.end(), value);
        if (parsed.ec != std::errc{} || value > largest() || value < -largest() - 1) {
            refuse(fmt::format("{} is outside a word's range of {} to {}", word, -largest() - 1, largest()));
        }
        return value;
    }

    [[noreturn]] void refuse(std::string_view cause) const {
        throw Error(fmt::format("line {} of the input: {}", line_, cause));
    }

    Board& board_;
    PortFormat format_;
    bool stops_at_end_;

    TextStream stream_;
    std::string text_; ///< received, but not yet a whole value
    std::uint64_t line_ = 1;
    bool line_open_ = false;
    bool has_next_ = false;
    Word next_ = 0;
    std::uint64_t values_read_ = 0;
};

} // namespace

DeviceType input_port_type() {
    return {
        .name = "input_port",
        .summary = "One word that yields the next input value at each data read",
        .keys = {port_format_key("format", "Read signed numbers, a word for each byte, or each line as its "
                                           "characters and then a 0"),
                 {.name = "at_end",
                  .type = Key::Type::choice,
                  .help = "When input has run out, stop before the instruction or read 0",
                  .fallback = "stop",
                  .choices = {"stop", "zero"}}},
        .make = make_device<InputPort>,
    };
}

} // namespace minuend
