#pragma once

#include "devices/sound.hpp"
#include "tests/support/choices.hpp"
#include "tests/support/rig.hpp"

namespace minuend::test {

/// A machine whose sound card is driven by bus transfers, and which keeps what the card plays.
class SoundRig {
public:
    explicit SoundRig(const RigOptions& options, Program program = {});

    Machine& machine() const { return *rig_.machine; }
    SoundCard& card() const { return *machine().bus().find<SoundCard>(); }
    const std::vector<AudioFrame>& frames() const { return host_->frames; }

    /// These take the register's place among the card's words, and do what an instruction would.
    void write(std::uint64_t offset, Word value);
    Word read(std::uint64_t offset);

    /// Moves the virtual clock on, without telling the card.
    void wait(std::chrono::microseconds time);
    std::chrono::nanoseconds now() const { return host_->now(machine().counters()); }
    /// Has the card play up to the present, and returns all the frames so far.
    const std::vector<AudioFrame>& play();

private:
    struct Listener : ScriptedHost {
        using ScriptedHost::ScriptedHost;
        void play(std::span<const AudioFrame> more) override {
            frames.insert(frames.end(), more.begin(), more.end());
        }
        std::vector<AudioFrame> frames;
    };

    Address address_of(std::uint64_t offset) const;

    Rig rig_;
    std::unique_ptr<Listener> host_;
};

/// Gives the same random accesses, sensible and not, to two cards. One is also played, saved and restored in
/// between. Returns how their registers or frames differ, or nothing. Lastly it loads a damaged state.
std::string compare_sound_cards(Choices& choices);

} // namespace minuend::test
