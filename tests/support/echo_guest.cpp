#include "tests/support/echo_guest.hpp"

namespace minuend::test {

namespace {

constexpr std::int32_t io_port = -4;
constexpr std::int32_t first_pixel = 0x5E700000;
constexpr std::int32_t last_pixel = first_pixel + 4 * (800 * 512 - 1);

/// Lays out data from word 256 and code from word 512.
class GuestWriter {
public:
    GuestWriter() : words_(512) { words_[2] = here(); }

    std::int32_t here() const { return static_cast<std::int32_t>(4 * words_.size()); }
    std::int32_t data(std::int32_t value) {
        words_[next_data_] = value;
        return 4 * next_data_++;
    }
    void put(std::int32_t a, std::int32_t b, std::int32_t c) { words_.insert(words_.end(), {a, b, c}); }
    void put(std::int32_t a, std::int32_t b) { put(a, b, here() + 12); }
    void set(std::int32_t target, std::int32_t value) {
        put(target, target);
        put(data(-value), target);
    }

    template <typename Body>
    void if_equal(std::int32_t variable, std::int32_t value, const Body& body) {
        const std::int32_t difference = data(0);
        set(difference, value + 1);
        put(variable, difference);
        const std::size_t too_large = words_.size() - 1;
        put(data(1), difference, here() + 24);
        put(difference, difference);
        const std::size_t too_small = words_.size() - 1;
        body();
        words_[too_large] = words_[too_small] = here();
    }

    std::string image() const { return image_of_words(words_); }

private:
    std::vector<std::int32_t> words_;
    std::int32_t next_data_ = 256;
};

} // namespace

std::string echo_guest(bool draws_at_once) {
    GuestWriter guest;
    const std::int32_t input = guest.data(0);
    const std::int32_t scratch = guest.data(0);
    const std::int32_t sum = guest.data(0);
    if (draws_at_once) {
        guest.set(first_pixel, 0xFF0000);
    }
    guest.put(guest.data('>'), io_port);

    const std::int32_t loop = guest.here();
    guest.put(4 * 64, sum);
    guest.put(4 * 66, sum);
    guest.put(io_port, input);
    guest.if_equal(input, 0, [&] { guest.put(scratch, scratch, loop); });
    guest.if_equal(input, '!', [&] { guest.set(first_pixel, 0xFF0000); });
    guest.if_equal(input, 4, [&] { guest.set(last_pixel, 0x00FF00); });
    guest.put(input, io_port);
    for (const std::int32_t quit : {int{'q'}, 20}) {
        guest.if_equal(input, quit, [&] { guest.put(io_port, guest.data(7), io_port); });
    }
    guest.if_equal(input, 'f', [&] { guest.put(0x70000000, scratch); });
    guest.put(scratch, scratch, loop);
    return guest.image();
}

std::string image_of_words(const std::vector<std::int32_t>& words) {
    std::string image;
    for (const std::int32_t word : words) {
        for (int shift = 0; shift < 32; shift += 8) {
            image += static_cast<char>(word >> shift);
        }
    }
    return image;
}

} // namespace minuend::test
