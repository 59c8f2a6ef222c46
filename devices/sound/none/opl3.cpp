#include "devices/sound/opl3.hpp"

#include "core/archive.hpp"

namespace minuend::sound {

struct Opl3::State {};

Opl3::Opl3() = default;
Opl3::~Opl3() = default;

bool Opl3::is_built() {
    return false;
}

void Opl3::write(std::uint16_t /*address*/, std::uint8_t /*value*/) {}

void Opl3::release_all() {}

AudioFrame Opl3::next() {
    return {};
}

bool Opl3::is_silent() const {
    return true;
}

void Opl3::serialize(Archive& archive) {
    archive.group([] {});
}

} // namespace minuend::sound
