#pragma once

#include <optional>
#include <string>

namespace minuend::soup {

/// How many processes an MPI launcher says that it has started, this one included. 1 without a launcher.
unsigned launched_ranks();

/// The processes that share a sweep. MPI is slow to start, so that happens only under a launcher.
class Ranks {
public:
    struct Message {
        unsigned from = 0;
        std::string text;
    };

    /// Throws Error under a launcher if this build has no MPI.
    Ranks();
    Ranks(const Ranks&) = delete;
    Ranks& operator=(const Ranks&) = delete;
    ~Ranks();

    unsigned own() const { return own_; }
    unsigned count() const { return count_; }
    unsigned count_on_this_host() const { return count_on_this_host_; }

    void send(unsigned to, const std::string& text) const;
    /// Never waits.
    std::optional<Message> receive() const;

private:
    bool started_ = false;
    unsigned own_ = 0;
    unsigned count_ = 1;
    unsigned count_on_this_host_ = 1;
};

} // namespace minuend::soup
