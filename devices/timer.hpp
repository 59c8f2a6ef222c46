#pragma once

#include "core/registry.hpp"
#include "core/words.hpp"

namespace minuend {

/// Counts subtractions and interrupts the CPU. It watches two words of RAM: the handler's address,
/// which arms it when non-zero, and after that the word where the CPU saves its PC.
class Timer : public Device {
public:
    Timer(const Settings& settings, const BusShape& shape);

    Address vector_address() const { return vector_address_; }
    const std::uint8_t* vector_storage() const { return vector_; }
    Address saved_pc_address() const { return vector_address_ + word_stride_; }
    /// Otherwise it counts only the subtractions whose result is positive.
    bool counts_all() const { return counts_all_; }

    bool armed() const { return load_word(vector_, word_bytes_) != 0; }

    /// Called after each subtraction's store. Returns true if the CPU must now enter the handler.
    bool count(bool taken);
    /// The counts that can still pass before the one that fires.
    std::uint64_t quiet_counts() const { return interval_ - 1 - count_; }
    /// Takes up to quiet_counts() counts at once.
    void skip(std::uint64_t counts) { count_ += counts; }

    Role role() const override { return Role::scanner; }
    std::uint64_t words() const override { return 2; }
    void connect(Bus& bus, std::span<std::uint8_t> covered) override;
    void serialize(Archive& archive) override;
    void inspect(Json& state) const override;

private:
    bool counts_all_;
    std::uint64_t interval_; ///< counts from one interrupt to the next
    unsigned word_bytes_;
    Address word_stride_;
    Address vector_address_ = 0;
    const std::uint8_t* vector_ = nullptr;
    std::uint64_t count_ = 0;
};

DeviceType timer_type();

} // namespace minuend
