#pragma once

#include "core/registry.hpp"

namespace minuend {

/// RAM or ROM: words that the CPU fills from the program's image.
class Storage : public Device {
public:
    Storage(Role role, const Settings& settings, const BusShape& shape);

    Role role() const override { return role_; }
    std::uint64_t words() const override { return memory_.size() / word_bytes_; }
    std::span<std::uint8_t> storage() const override { return memory_.bytes(); }
    void load(const Program& program) override;
    void serialize(Archive& archive) override;
    void inspect(Json& state) const override;

private:
    void resize(std::uint64_t bytes);

    Role role_;
    unsigned word_bytes_;
    bool fits_program_ = false;
    Memory memory_;
};

DeviceType ram_type();
DeviceType rom_type();

} // namespace minuend
