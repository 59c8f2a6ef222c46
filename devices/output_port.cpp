#include "devices/device_types.hpp"
#include "devices/ports.hpp"

#include <array>
#include <charconv>

namespace minuend {

namespace {

/// One word that reads 0 and prints what is written to it.
class OutputPort : public Device {
public:
    OutputPort(const Settings& settings, Board& board)
        : board_(board), format_(port_format(settings, "format")) {}

    std::uint64_t words() const override { return 1; }

    void write(std::uint64_t /*offset*/, Word value) override {
        std::array<char, 24> text{};
        char* end = text.data();
        if (format_ == PortFormat::numbers) {
            end = std::to_chars(end, &text.back(), sign_extend(value, board_.bus.shape().word_bits)).ptr;
            *end++ = '\n';
        } else {
            *end++ = format_ == PortFormat::strings && value == 0 ? '\n' : static_cast<char>(value);
        }
        board_.host->write({text.data(), end});
    }

private:
    Board& board_;
    PortFormat format_;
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
