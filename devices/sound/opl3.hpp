#pragma once

#include "core/host.hpp"

#include <memory>

namespace minuend {
class Archive;
}

namespace minuend::sound {

/// A Yamaha YMF262 FM synthesiser, emulated by AdPlug's copy of Nuked OPL3. In a build without AdPlug it is
/// always silent.
class Opl3 {
public:
    static constexpr std::uint16_t register_count = 0x200;

    Opl3();
    ~Opl3();

    static bool is_built();

    void write(std::uint16_t address, std::uint8_t value);
    /// Releases the key of every voice and drum.
    void release_all();
    /// Runs for one frame.
    AudioFrame next();
    /// True once every envelope has ended. The chip is then not run until the next write.
    bool is_silent() const;

    /// A state that was saved without AdPlug is empty, and loads as a chip that has been reset.
    void serialize(Archive& archive);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace minuend::sound
