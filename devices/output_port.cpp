#include "devices/device_types.hpp"
#include "devices/ports.hpp"

#include <array>
#include <charconv>
#include <utility>

namespace minuend {

namespace {

/// One word that reads 0 and prints what is written to it.
class OutputPort : public Device {
public:
    OutputPort(const Settings& settings, Board& board)
        : board_(board), format_(port_format(settings, "format")) {}

    std::uint64_t words() const override { return 1; }

    void write(std::uint64_t /*offset*/, Word value) override {
        std::array<char, max_text> text{};
        board_.host->write({text.data(), append(text.data(), value)});
    }

    bool only_prints() const override { return true; }

    void print(std::span<const std::uint32_t> values) override {
        char* end = lines_.data();
        for (const std::uint32_t value : values) {
            if (end > &lines_[lines_.size() - max_text]) {
                board_.host->write({lines_.data(), std::exchange(end, lines_.data())});
            }
            end = append(end, value);
        }
        board_.host->write({lines_.data(), end});
    }

private:
    static constexpr std::size_t max_text = 24; ///< for one value

    /// Returns the new end.
    char* append(char* end, Word value) const {
        if (format_ == PortFormat::numbers) {
            end =
                std::to_chars(end, end + max_text - 1, sign_extend(value, board_.bus.shape().word_bits)).ptr;
            *end++ = '\n';
        } else {
            *end++ = format_ == PortFormat::strings && value == 0 ? '\n' : static_cast<char>(value);
        }
        return end;
    }

    Board& board_;
    PortFormat format_;
    std::array<char, 4096> lines_{};
};

} // namespace

DeviceType output_port_type() {
    return {
        .name = "output_port",
        .summary = "One word that reads 0 and prints what is written to it",
        .keys = {port_format_key("format", "Print a signed number to a line, a character for each word, "
                                           "or characters with a line end for each 0")},
        .make = make_device<OutputPort>,
    };
}

} // namespace minuend
