#include "devices/program_space.hpp"

#include "core/archive.hpp"
#include "devices/device_types.hpp"

#include <nlohmann/json.hpp>

namespace minuend {

std::span<std::uint8_t> ProgramSpace::storage() const {
    return {reinterpret_cast<std::uint8_t*>(cells_.data()), cell_count * sizeof(std::int64_t)};
}

void ProgramSpace::serialize(Archive& archive) {
    archive(width_, height_);
    archive.require(width_ != 0 && height_ != 0, "the grid's size");
    archive.raw(storage());
}

void ProgramSpace::inspect(Json& state) const {
    state["width"] = width_;
    state["height"] = height_;
}

DeviceType program_space_type() {
    return {
        .name = "program_space",
        .summary = "Xusto's 256 by 256 cells of 64 bits; cell (x, y) is word 256 y + x",
        .make =
            [](const Settings& settings, Board& board) {
                if (board.bus.shape().word_bits != 64) {
                    settings.fail("type", "a program_space needs a CPU with 64-bit words");
                }
                return std::make_unique<ProgramSpace>();
            },
    };
}

} // namespace minuend
