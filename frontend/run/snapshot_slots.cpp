#include "frontend/run/snapshot_slots.hpp"

#include "core/files.hpp"
#include "frontend/terminal/wording.hpp"

#include <fmt/core.h>

namespace minuend {

SnapshotSlots::SnapshotSlots(Session& session, const std::string& first_path)
    : session_(session), first_path_(first_path.empty() ? "minuend.snapshot" : first_path) {}

std::string SnapshotSlots::path() const {
    const std::size_t stem_end = first_path_.size() - extension_of(first_path_).size();
    return std::string(first_path_).insert(stem_end, slot_ == 1 ? "" : fmt::format("-{}", slot_));
}

std::string SnapshotSlots::select(int slot) {
    slot_ = slot;
    return fmt::format("slot {}: {}{}", slot_, path(), file_exists(path()) ? "" : " (empty)");
}

std::string SnapshotSlots::save() {
    session_.save(path());
    return "saved " + path();
}

std::string SnapshotSlots::restore() {
    SavedRun saved = open_saved_run(path());
    session_.check_restorable(saved);
    const bool is_same = session_.is_same_program(saved);
    const std::string name = file_name_of(saved.snapshot.metadata().program_name);
    unconfirmed_ = std::move(saved);
    if (is_same) {
        return answer(true);
    }
    const bool has_same_name = name == file_name_of(session_.boot().program.name);
    return fmt::format("{} is a snapshot of another {} {}. Restore it? Y or N", path(),
                       has_same_name ? "version of" : "program,", name);
}

std::string SnapshotSlots::answer(bool yes) {
    const std::optional<SavedRun> saved = std::exchange(unconfirmed_, std::nullopt);
    if (!saved || !yes) {
        return "did not restore " + path();
    }
    session_.restore(*saved);
    return "restored " + path();
}

} // namespace minuend
