#pragma once

#include "core/archive.hpp"
#include "core/registry.hpp"

#include <array>

namespace example {

using namespace minuend;

/// A DMA controller. Writing its third word starts a copy, which goes on beside the CPU and ends with an
/// interrupt.
class Dma : public Device {
public:
    enum Register : std::uint8_t { from, to, words_left };

    Dma(const Settings& settings, Board& board)
        : bus_(board.bus), cycles_per_word_(settings.count("cycles_per_word")), done_(board, settings),
          next_word_(board, [this] { copy_word(); }) {}

    std::uint64_t words() const override { return registers_.size(); }
    Word peek(std::uint64_t offset) const override { return registers_[offset]; }
    /// A register reads as 0 when it is the target, so one subtraction sets it.
    Word read(std::uint64_t offset, TransferKind kind) override {
        return kind == TransferKind::target ? 0 : peek(offset);
    }
    void write(std::uint64_t offset, Word value) override {
        registers_[offset] = value;
        if (offset == words_left && value != 0) {
            next_word_.schedule(cycles_per_word_);
        } else if (offset == words_left) {
            next_word_.cancel();
        }
    }
    void serialize(Archive& archive) override { archive(registers_, next_word_); }

private:
    void copy_word() {
        bus_.store(registers_[to], bus_.peek(registers_[from]).value_or(0));
        for (const Register pointer : {from, to}) {
            registers_[pointer] += Address{1} << bus_.shape().address_shift;
        }
        if (--registers_[words_left] != 0) {
            next_word_.schedule(cycles_per_word_);
        } else {
            done_.raise();
        }
    }

    Bus& bus_;
    std::uint64_t cycles_per_word_;
    IrqLine done_;
    Event next_word_;
    std::array<Word, 3> registers_{};
};

inline DeviceType dma_type() {
    return {
        .name = "dma",
        .summary = "Three words: copy from, copy to, and the number of words left",
        .keys = {{.name = "cycles_per_word",
                  .type = Key::Type::count,
                  .help = "The time that each word takes",
                  .fallback = "2",
                  .min = 1},
                 irq_key(CpuInput::interrupt)},
        .make = [](const Settings& settings, Board& board) { return std::make_unique<Dma>(settings, board); },
    };
}

} // namespace example
