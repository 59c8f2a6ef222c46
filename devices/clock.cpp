#include "devices/clock.hpp"

#include "core/words.hpp"
#include "devices/keys.hpp"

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
    const Word values[] = {seconds, seconds_high, now % per_second, 0};
    for (std::uint64_t word = 0; word < words_; ++word) {
        store_word(&cells_[word * shape.word_bytes()], shape.word_bytes(), values[word]);
    }
    return 0;
}

DeviceType clock_type() {
    return {"clock",
            "Four words of RAM, set to seconds (low, high), nanoseconds and 0 when the first is a source",
            {count_key("words", "With 3, the fourth word is left free for another device", 4, 3, 4)},
            [](const Settings& settings, Board& board) {
                return std::make_unique<Clock>(board, settings.count("words"));
            }};
}

} // namespace minuend
