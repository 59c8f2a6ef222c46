#pragma once

#include <optional>
#include <string>

namespace minuend::soup {

/// The number of ranks according to an MPI launcher's environment variables; 1 without a launcher.
unsigned launched_ranks();

/// The MPI processes that share a sweep. MPI is slow to start, so it is initialised only under a launcher.
class MpiWorld {
public:
    struct Message {
        unsigned from = 0;
        std::string text;
    };

    /// Throws Error under a launcher if this build has no MPI.
    MpiWorld();
    MpiWorld(const MpiWorld&) = delete;
    MpiWorld& operator=(const MpiWorld&) = delete;
    ~MpiWorld();

    unsigned rank() const { return rank_; }
    unsigned count() const { return count_; }
    unsigned count_on_this_host() const { return count_on_this_host_; }

    void send(unsigned to, const std::string& text) const;
    /// Does not block.
    std::optional<Message> receive() const;

private:
    bool started_ = false;
    unsigned rank_ = 0;
    unsigned count_ = 1;
    unsigned count_on_this_host_ = 1;
};

} // namespace minuend::soup
