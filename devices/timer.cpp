#include "devices/timer.hpp"

#include "core/archive.hpp"

#include <nlohmann/json.hpp>

namespace minuend {

Timer::Timer(const Settings& settings, const BusShape& shape)
    : counts_all_(settings.text("counts") == "all"),
      interval_(settings.count("period") + settings.count("overshoot")), word_bytes_(shape.word_bytes()),
      word_stride_(Address{1} << shape.address_shift) {
    if (interval_ == 0) {
        settings.fail("period", "the period must be at least 1");
    }
}

bool Timer::count(bool taken) {
    if ((taken && !counts_all_) || !armed() || ++count_ < interval_) {
        return false;
    }
    count_ = 0;
    return true;
}

void Timer::connect(Bus& bus, std::span<std::uint8_t> covered) {
    vector_address_ = bus.slot_of(*this)->at;
    vector_ = covered.data();
}

void Timer::serialize(Archive& archive) {
    archive(count_);
    // A snapshot may be restored with a shorter period; the interrupt is then due at once.
    count_ = std::min(count_, interval_ - 1);
}

void Timer::inspect(Json& state) const {
    state["armed"] = armed();
    state["count"] = count_;
    state["fires_at"] = interval_;
}

DeviceType timer_type() {
    constexpr std::uint64_t longest = std::uint64_t{1} << 60;
    return {"timer",
            "Two words of RAM, the handler's address (0 disarms it) and the saved PC; interrupts the CPU",
            {{.name = "period",
              .type = Key::Type::count,
              .help = "Counted subtractions between interrupts",
              .required = true,
              .max = longest},
             {.name = "overshoot",
              .type = Key::Type::count,
              .help = "Counts past the period before it fires",
              .fallback = "0",
              .max = longest},
             {.name = "counts",
              .type = Key::Type::choice,
              .help = "Every subtraction, or only those whose result is positive",
              .fallback = "all",
              .choices = {"all", "untaken"}}},
            [](const Settings& settings, Board& board) {
                return std::make_unique<Timer>(settings, board.bus.shape());
            }};
}

} // namespace minuend
