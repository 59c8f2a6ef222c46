#pragma once

#include "machines/state/recording.hpp"

namespace minuend {

/// One of a recording's streams of events. It holds a block of them at a time, and reads no further ahead
/// than it is asked to look.
class ReplayStream {
public:
    /// `index` is as for HostEvents::stream().
    ReplayStream(const Recording& recording, std::size_t index) : reader_(recording.events), index_(index) {}

    /// The next event, if it is due by that instruction. Throws Error if the file is damaged.
    const HostEvents::Event* due_by(std::uint64_t instruction);
    void pop() { ++next_; }

private:
    void read_block();

    BlockReader reader_;
    std::size_t index_;
    HostEvents::Stream events_;
    std::size_t next_ = 0;
    RunMark mark_; ///< of the block that is held
    bool has_ended_ = false;
};

} // namespace minuend
