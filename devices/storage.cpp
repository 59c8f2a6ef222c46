#include "core/archive.hpp"
#include "core/numbers.hpp"
#include "devices/device_types.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend {

namespace {

/// RAM or ROM: words that the CPU fills from the program's image.
class Storage : public Device {
public:
    Storage(Role role, const Settings& settings, const BusShape& shape)
        : role_(role), word_bytes_(shape.word_bytes()), fits_program_(settings.text("size") == "program") {
        if (fits_program_) {
            return;
        }
        const Size size = settings.size("size");
        const std::uint64_t unit = size.in_bytes ? 1 : word_bytes_ >> shape.address_shift;
        if (size.amount > Memory::max_bytes / unit) {
            settings.fail("size",
                          fmt::format("a memory may hold at most {}", format_bytes(Memory::max_bytes)));
        }
        if (size.amount == 0 || size.amount * unit % word_bytes_ != 0) {
            settings.fail("size",
                          fmt::format("the size must be one or more whole {}-byte words", word_bytes_));
        }
        resize(size.amount * unit);
    }

    Role role() const override { return role_; }
    std::uint64_t words() const override { return memory_.size() / word_bytes_; }
    std::span<std::uint8_t> storage() const override { return memory_.bytes(); }

    void load(const Program& program) override {
        if (fits_program_) {
            resize((program.image.size() + word_bytes_ - 1) / word_bytes_ * word_bytes_);
        }
    }

    void serialize(Archive& archive) override {
        std::uint64_t bytes = memory_.size();
        archive(bytes);
        archive.require(fits_program_ ? bytes <= Memory::max_bytes && bytes % word_bytes_ == 0
                                      : bytes == memory_.size(),
                        "the size of a memory");
        resize(bytes);
        memory_.serialize(archive);
    }

    void inspect(Json& state) const override { state["words"] = words(); }

private:
    void resize(std::uint64_t bytes) {
        if (bytes != memory_.size()) {
            memory_ = bytes == 0 ? Memory() : Memory(bytes);
        }
    }

    Role role_;
    unsigned word_bytes_;
    bool fits_program_ = false;
    Memory memory_;
};

DeviceType storage_type(std::string name, std::string summary, Device::Role role) {
    return {std::move(name),
            std::move(summary),
            {{.name = "size",
              .type = Key::Type::size,
              .help = "In addresses, or in bytes with B, KiB, MiB or GiB; `program` fits it to the image",
              .required = true,
              .choices = {"program"}}},
            [role](const Settings& settings, Board& board) {
                return std::make_unique<Storage>(role, settings, board.bus.shape());
            }};
}

} // namespace

DeviceType ram_type() {
    return storage_type("ram", "Memory, zeroed at power-on and then filled from the image",
                        Device::Role::ram);
}

DeviceType rom_type() {
    return storage_type("rom", "Memory that is filled from the image and ignores writes", Device::Role::rom);
}

} // namespace minuend
