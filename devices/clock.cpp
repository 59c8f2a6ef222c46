#include "devices/clock.hpp"

#include "core/words.hpp"

namespace minuend {

Word Clock::read(std::uint64_t offset, TransferKind /*kind*/) {
    if (offset != 0) {
        return 0;
    }
    constexpr Word per_second = 1'000'000'000;
    const BusShape& shape = board_.bus.shape();
    const auto now = static_cast<Word>(board_.host->now(board_.counters).count());
    const Word seconds = now / per_second;
    const Word seconds_high = shape.word_bits < 64 ? seconds >> shape.word_bits : 0;
    std::uint8_t* cell = cells_.data();
    for (const Word value : {seconds, seconds_high, now % per_second, Word{0}}) {
        store_word(cell, shape.word_bytes(), value);
        cell += shape.word_bytes();
    }
    return 0;
}

DeviceType clock_type() {
    return {"clock",
            "Four words of RAM, set to seconds (low, high), nanoseconds and 0 when the first is a source",
            {},
            [](const Settings& /*settings*/, Board& board) { return std::make_unique<Clock>(board); }};
}

} // namespace minuend
