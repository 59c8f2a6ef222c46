#pragma once

#include "core/picture.hpp"
#include "frontend/run/boot.hpp"
#include "frontend/run/live_host.hpp"
#include "frontend/run/saved_run.hpp"
#include "machines/state/recording_host.hpp"
#include "machines/state/replay_host.hpp"

namespace minuend {

/// A machine that is ready to run, with its chain of hosts: live, then optionally replay and recording.
class Session {
public:
    Session(const Registry& registry, Boot boot, const std::string& engine, const HostOptions& options);

    const Registry& registry() const { return registry_; }
    Machine& machine() const { return *machine_; }
    /// What the machine started from, without the program's image.
    const Boot& boot() const { return boot_; }
    /// In a replay, this host is used only for output.
    LiveHost& live() { return live_; }
    AudioOutput& audio() { return live_.audio(); }
    /// Null unless the run is a replay.
    ReplayHost* replay() { return replay_ ? &*replay_ : nullptr; }
    bool is_recording() const { return recorder_.has_value(); }

    /// Registers every file that the command reads or writes. Throws an Error if an output clashes with one.
    void use_files(std::vector<FileUse> files);
    const std::vector<FileUse>& files() const { return files_; }

    /// Creates the recording. Call it after all other checks, so that a refused run replaces no file.
    void begin();
    /// Call it after each run of the machine. Throws an Error if input or output has failed.
    void service(Stop stop);
    /// Plays the sound up to the guest's present. service() does so too. Throws an Error if its file has
    /// failed.
    void play_sound();
    /// Completes the recording. `stop` is what the machine last returned.
    void finish(Stop stop);

    /// The machine must have a display.
    Picture screenshot() const;
    /// A snapshot without the machine's state.
    Snapshot metadata();
    /// Writes a snapshot. Throws an Error if `path` is another of the command's files.
    void save(const std::string& path);
    /// Throws an Error if restore() would refuse this snapshot.
    void check_restorable(const SavedRun& saved) const;
    /// Compares the checksums of the images, or the programs' file names if either checksum is unknown.
    bool is_same_program(const SavedRun& saved) const;
    /// Restores a snapshot of the same machine. If it throws, nothing has changed.
    void restore(const SavedRun& saved);

private:
    /// Call it once the machine has been loaded or restored.
    void restore_host(HostState state);
    /// The time that the sound may be played up to; none until a replay has given the guest a time.
    std::optional<std::chrono::nanoseconds> sound_time();
    void resume_sound(const HostState& saved);

    const Registry& registry_;
    Boot boot_;
    std::string record_path_;
    std::vector<FileUse> files_;
    LiveHost live_;
    std::optional<ReplayHost> replay_;
    std::optional<RecordingHost> recorder_;
    std::unique_ptr<Machine> machine_;
};

} // namespace minuend
