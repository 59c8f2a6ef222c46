#include "core/diagnostics.hpp"
#include "devices/console.hpp"
#include "devices/device_types.hpp"

#include <fmt/core.h>

namespace minuend {

namespace {

/// A queue of key events: USB HID usages, negated on release, and 0 when the queue is empty.
/// It has a word of its own, or shares a console's.
class Keyboard : public Device {
public:
    Keyboard(Settings settings, Board& board)
        : settings_(std::move(settings)), board_(board), has_own_port_(!settings_.has("through")) {
        if (has_own_port_ != settings_.has("at")) {
            settings_.fail("through", "a keyboard needs exactly one of 'at' and 'through'");
        }
    }

    std::uint64_t words() const override { return has_own_port_ ? 1 : 0; }

    void connect(Bus& bus, std::span<std::uint8_t> /*covered*/) override {
        if (has_own_port_) {
            return;
        }
        const std::string& name = settings_.text("through");
        const Bus::Slot* slot = find_named(bus.slots(), name);
        auto* console = slot != nullptr ? dynamic_cast<Console*>(slot->device.get()) : nullptr;
        if (console == nullptr) {
            const std::string hint = slot == nullptr ? suggestion(name, names_of(bus.slots())) : "";
            settings_.fail("through", fmt::format("there is no console named '{}'{}", name, hint));
        }
        console->attach_keyboard();
    }

    Word read(std::uint64_t /*offset*/, TransferKind kind) override {
        if (kind != TransferKind::source) {
            return 0;
        }
        const Input input = board_.host->read(Channel::keys, board_.counters);
        return input.status == Input::Status::ready ? static_cast<Word>(input.value) : 0;
    }

private:
    Settings settings_;
    Board& board_;
    bool has_own_port_;
};

} // namespace

DeviceType keyboard_type() {
    return {"keyboard",
            "One word: reading it as the source takes a key event (a USB HID usage, negated on release) or 0",
            {{.name = "through", .help = "The name of a console whose word it shares, in place of `at`"}},
            make_device<Keyboard>};
}

} // namespace minuend
