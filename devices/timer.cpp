#include "core/archive.hpp"
#include "core/words.hpp"
#include "devices/device_types.hpp"
#include "devices/keys.hpp"

#include <nlohmann/json.hpp>

namespace minuend {

namespace {

/// Raises its output after every so many subtractions. Its two words of RAM are the CPU's interrupt vector.
class Timer : public Device {
public:
    Timer(const Settings& settings, Board& board)
        : interval_(settings.count("period") + settings.count("overshoot")), irq_(board, settings),
          expiry_(
              board, [this] { expire(); },
              settings.text("counts") == "all" ? Timebase::subtractions : Timebase::positive_results) {
        if (interval_ == 0) {
            settings.fail("period", "the period must be at least 1");
        }
        expiry_.schedule(interval_);
    }

    Role role() const override { return Role::scanner; }
    std::uint64_t words() const override { return 2; }
    bool is_interrupt_vector() const override { return true; }
    void connect(Bus& /*bus*/, std::span<std::uint8_t> covered) override {
        handler_ = covered.first(covered.size() / words());
    }

    void serialize(Archive& archive) override {
        std::uint64_t counted = count();
        archive(counted);
        // A snapshot may be restored with a shorter period; the next count then fires.
        expiry_.schedule(interval_ - std::min(counted, interval_ - 1));
    }

    void inspect(Json& state) const override {
        state["armed"] = load_word(handler_.data(), handler_.size()) != 0;
        state["count"] = count();
        state["fires_at"] = interval_;
    }

private:
    std::uint64_t count() const { return interval_ - expiry_.remaining(); }
    void expire() {
        irq_.raise();
        expiry_.schedule(interval_);
    }

    std::uint64_t interval_; ///< counts from one interrupt to the next
    IrqLine irq_;
    Event expiry_;
    std::span<const std::uint8_t> handler_;
};

} // namespace

DeviceType timer_type() {
    constexpr std::uint64_t longest = std::uint64_t{1} << 60;
    return {"timer",
            "Two words of RAM, the handler's address (0 disarms it) and the saved PC; interrupts the CPU",
            {{.name = "period",
              .type = Key::Type::count,
              .help = "Counted subtractions between interrupts",
              .required = true,
              .max = longest},
             count_key("overshoot", "Counts past the period before it fires", 0, 0, longest),
             {.name = "counts",
              .type = Key::Type::choice,
              .help = "Every subtraction, or only those whose result is positive",
              .fallback = "all",
              .choices = {"all", "untaken"}},
             irq_key(CpuInput::interrupt)},
            make_device<Timer>};
}

} // namespace minuend
