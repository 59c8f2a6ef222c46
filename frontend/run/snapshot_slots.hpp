#pragma once

#include "frontend/run/session.hpp"

namespace minuend {

/// The numbered snapshot files behind the window's keys. Each action returns a notice for the user, or
/// throws an Error and changes nothing.
class SnapshotSlots {
public:
    /// Slot 1 is `first_path`, or `minuend.snapshot` if that is empty. Slot N has `-N` before the extension.
    SnapshotSlots(Session& session, const std::string& first_path);

    std::string select(int slot);
    std::string save();
    /// If the snapshot is of another program, this only returns a question, and answer() must follow.
    std::string restore();
    bool is_asking() const { return unconfirmed_.has_value(); }
    std::string answer(bool yes);

private:
    std::string path() const;

    Session& session_;
    std::string first_path_;
    int slot_ = 1;
    std::optional<SavedRun> unconfirmed_;
};

} // namespace minuend
