#include "tests/support/random_writer.hpp"

#include "core/archive.hpp"

namespace minuend::test {

namespace {

class RandomWriterDevice : public Device {
public:
    RandomWriterDevice(const Settings& settings, Board& board)
        : bus_(board.bus), first_(settings.count("first")), words_(settings.count("words")),
          period_(settings.count("period")), irq_(board, settings), event_(board, [this] { write_one(); }) {
        event_.schedule(period_);
    }

    std::uint64_t words() const override { return 0; }
    void serialize(Archive& archive) override { archive(random_, event_); }

private:
    std::uint64_t below(std::uint64_t bound) {
        random_ = random_ * 6364136223846793005 + 1442695040888963407;
        return (random_ >> 33) % bound;
    }

    void write_one() {
        // Words three apart are the same operand of two instructions, so the guest mostly survives.
        const std::uint64_t to = below(words_);
        const std::uint64_t from = (to + 3 * below(4)) % words_;
        const unsigned shift = bus_.shape().address_shift;
        bus_.store((first_ + to) << shift, bus_.peek((first_ + from) << shift).value_or(0));
        if (below(3) == 0) {
            irq_.raise();
        }
        event_.schedule(below(2 * period_));
    }

    Bus& bus_;
    std::uint64_t first_;
    std::uint64_t words_;
    std::uint64_t period_;
    std::uint64_t random_ = period_;
    IrqLine irq_;
    Event event_;
};

} // namespace

DeviceType random_writer_type() {
    const auto count = [](const char* name) {
        return Key{.name = name, .type = Key::Type::count, .required = true};
    };
    return {.name = "random_writer",
            .keys = {count("first"), count("words"), count("period"), irq_key(CpuInput::none)},
            .make = [](const Settings& settings, Board& board) {
                return std::make_unique<RandomWriterDevice>(settings, board);
            }};
}

} // namespace minuend::test
