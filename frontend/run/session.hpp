#pragma once

#include "frontend/run/boot.hpp"
#include "frontend/run/live_host.hpp"
#include "machines/state/recording_host.hpp"
#include "machines/state/replay_host.hpp"

namespace minuend {

/// A machine that is ready to run, on the hosts that the options ask for.
class Session {
public:
    Session(const Registry& registry, Boot boot, const std::string& engine, const HostOptions& options);

    const Registry& registry() const { return registry_; }
    Machine& machine() const { return *machine_; }
    /// What it started from. The image has been released.
    const Boot& boot() const { return boot_; }
    /// The real world. A replay takes only its output.
    LiveHost& live() { return live_; }
    /// Null unless the run is a replay.
    ReplayHost* replay() { return replay_ ? &*replay_ : nullptr; }
    bool is_recording() const { return recorder_.has_value(); }

    /// Takes all the files of the command, once its inputs are read. Throws an Error if any two clash.
    void use_files(std::vector<FileUse> files);
    const std::vector<FileUse>& files() const { return files_; }

    /// Call it once nothing else can keep the run from starting: it creates the recording.
    void begin();
    /// Call it after each run of the machine. Throws an Error if input or output has failed.
    void service(Stop stop);
    /// Completes the recording. `stop` is what the machine last returned.
    void finish(Stop stop);

    /// All that a snapshot holds but the machine's state.
    Snapshot metadata();
    /// Refuses a path that the command has another use for.
    void save(const std::string& path);
    /// Goes back to a snapshot of the same machine. If it throws, nothing has changed.
    void restore(const StoredSnapshot& stored);

private:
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
