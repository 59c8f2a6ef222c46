#include "devices/line_console.hpp"

#include "core/archive.hpp"
#include "devices/device_types.hpp"

#include <string>
#include <utility>

namespace minuend {

Readiness LineConsole::poll(std::uint64_t offset, TransferKind kind) {
    while (offset != found && kind == TransferKind::source && reading_.phase != Phase::complete) {
        const Input input = board_.host->read(Channel::bytes, board_.counters);
        switch (input.status) {
        case Input::Status::ready: take_byte(offset, static_cast<std::uint8_t>(input.value)); break;
        case Input::Status::pending: return Readiness::waiting;
        case Input::Status::ended: reading_.phase = Phase::complete; break;
        }
    }
    return Readiness::ready;
}

void LineConsole::take_byte(std::uint64_t offset, std::uint8_t byte) {
    if (reading_.phase == Phase::start) {
        if (offset == character) {
            reading_ = {.phase = Phase::rest_of_line, .has_value = true, .magnitude = byte};
            return;
        }
        if (byte == ' ' || (byte >= '\t' && byte <= '\r')) {
            return;
        }
        reading_ = {.phase = Phase::digits, .negative = byte == '-'};
        if (byte == '-' || byte == '+') {
            return;
        }
    }
    if (reading_.phase == Phase::digits && byte >= '0' && byte <= '9') {
        reading_.has_value = true;
        reading_.magnitude = reading_.magnitude * 10 + (byte - '0');
    } else {
        reading_.phase = byte == '\n' ? Phase::complete : Phase::rest_of_line;
    }
}

Word LineConsole::read(std::uint64_t offset, TransferKind kind) {
    if (offset == found || kind != TransferKind::source || poll(offset, kind) != Readiness::ready) {
        return peek(offset);
    }
    const Reading reading = std::exchange(reading_, {});
    found_ = reading.has_value;
    return reading.negative ? -reading.magnitude : reading.magnitude;
}

void LineConsole::write(std::uint64_t offset, Word value) {
    if (offset == character) {
        const auto byte = static_cast<char>(value);
        board_.host->write({&byte, 1});
    } else if (offset == number) {
        board_.host->write(std::to_string(sign_extend(value, board_.bus.shape().word_bits)));
    }
}

void LineConsole::serialize(Archive& archive) {
    archive(reading_.phase, reading_.has_value, reading_.negative, reading_.magnitude, found_);
    archive.require(reading_.phase <= Phase::complete, "the console's state");
}

DeviceType line_console_type() {
    return {
        .name = "line_console",
        .summary = "Three words: a character and a number, each read from a line of its own or printed, and "
                   "whether the last read found one",
        .make = [](const Settings& /*settings*/,
                   Board& board) { return std::make_unique<LineConsole>(board); },
    };
}

} // namespace minuend
