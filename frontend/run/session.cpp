#include "frontend/run/session.hpp"

#include "core/error.hpp"
#include "frontend/cli/output_paths.hpp"
#include "frontend/terminal/wording.hpp"
#include "machines/builder.hpp"

namespace minuend {

namespace {

const HostState* saved_host(const Boot& boot) {
    if (boot.recording) {
        return &boot.recording->start.metadata().host;
    }
    return boot.snapshot ? &boot.snapshot->metadata().host : nullptr;
}

HostOptions options_for(const Boot& boot, HostOptions options) {
    if (boot.recording) {
        if (!options.input.empty() || !options.typing.empty()) {
            throw Error("--replay takes all input from the recording; leave out --input and --type");
        }
        options.clock.clear();
    }
    return options;
}

} // namespace

Session::Session(const Registry& registry, Boot boot, const std::string& engine, const HostOptions& options)
    : registry_(registry), boot_(std::move(boot)), record_path_(options.record),
      live_(options_for(boot_, options), boot_.description, saved_host(boot_)) {
    Host* host = &live_;
    if (boot_.recording) {
        host = &replay_.emplace(*boot_.recording, *host);
    }
    if (!record_path_.empty()) {
        host = &recorder_.emplace(*host);
    }
    machine_ = build_machine(registry, boot_.description, *host, boot_.seed);
    // The image may be large, so it is moved while the rest of the program is copied.
    Bytes image = std::exchange(boot_.program.image, {});
    Program program = boot_.program;
    program.image = std::move(image);
    if (boot_.snapshot) {
        boot_.snapshot->restore(*machine_);
        machine_->set_symbols(std::move(program.symbols));
    } else {
        machine_->load(std::move(program));
    }
    choose_engine(registry, *machine_, engine);
    restore_host(boot_.snapshot ? boot_.snapshot->metadata().host
                                : HostState{.time = 0, .console = boot_.console});
    audio().attach(*machine_, live_.has_virtual_clock());
    if (boot_.snapshot && !replay_) {
        resume_sound(boot_.snapshot->metadata().host);
    }
}

void Session::restore_host(HostState state) {
    if (replay_) {
        state.time = 0; // The replay's own host sets the time.
    } else if (state.time < 0) {
        state.time =
            (state.virtual_clock ? virtual_time(machine_->counters().cycles, boot_.description.clock_rate)
                                 : last_clock_reading(*machine_))
                .count();
    }
    live_.restore(state, machine_->counters());
}

void Session::use_files(std::vector<FileUse> files) {
    check_distinct_files(files);
    files_ = std::move(files);
}

void Session::begin() {
    play_sound();
    if (recorder_) {
        Snapshot start = metadata();
        start.host = {.virtual_clock = start.host.virtual_clock,
                      .virtual_lead = start.host.virtual_lead,
                      .console = start.host.console};
        recorder_->start(record_path_, std::move(start), *machine_);
    }
}

void Session::service(Stop stop) {
    // The recording is flushed first, so that it covers all output even if the process is killed.
    if (recorder_) {
        recorder_->mark(machine_->counters(), stop, live_.has_output());
    }
    live_.service();
    if (replay_) {
        replay_->check();
    }
    play_sound();
}

void Session::finish(Stop stop) {
    if (recorder_) {
        recorder_->finish(*machine_, stop);
    }
}

Picture Session::screenshot() const {
    Picture picture;
    machine_->display()->draw(picture);
    return picture;
}

Snapshot Session::metadata() {
    Snapshot snapshot = metadata_of(*machine_);
    snapshot.program_name = boot_.program.name;
    snapshot.host = live_.save(machine_->counters());
    if (replay_) {
        HostState& host = snapshot.host;
        host.virtual_lead = saved_host(boot_)->virtual_lead;
        host.time =
            (host.virtual_clock ? replay_->now(machine_->counters()) : last_clock_reading(*machine_)).count();
    }
    return snapshot;
}

void Session::save(const std::string& path) {
    check_snapshot_path(files_, path);
    write_saved_run(path, metadata(), *machine_, boot_.image_checksum);
}

void Session::check_restorable(const SavedRun& saved) const {
    if (recorder_ || replay_) {
        throw Error("cannot restore a snapshot while recording or replaying");
    }
    if (description_of(registry_, saved.snapshot.metadata()).yaml != machine_->description().yaml) {
        throw Error("cannot restore a snapshot of another machine into this one");
    }
}

bool Session::is_same_program(const SavedRun& saved) const {
    if (saved.image_checksum && boot_.image_checksum) {
        return saved.image_checksum == boot_.image_checksum;
    }
    return file_name_of(saved.snapshot.metadata().program_name) == file_name_of(boot_.program.name);
}

void Session::restore(const SavedRun& saved) {
    check_restorable(saved);
    const Snapshot& snapshot = saved.snapshot.metadata();
    const Bytes before = save_state(*machine_);
    try {
        saved.snapshot.restore(*machine_);
    } catch (const Error&) {
        load_state(*machine_, before);
        throw;
    }
    boot_.program.name = snapshot.program_name;
    boot_.image_checksum = saved.image_checksum;
    restore_host(snapshot.host);
    resume_sound(snapshot.host);
}

std::optional<std::chrono::nanoseconds> Session::sound_time() {
    if (live_.has_virtual_clock()) {
        return replay_ ? replay_->now(machine_->counters()) : live_.now(machine_->counters());
    }
    // A recording or the debugger shows the guest a time that is up to a millisecond old. Sound that was
    // played beyond that time would make the guest's next write late.
    constexpr std::chrono::milliseconds lag{2};
    return replay_ ? replay_->last_time() : live_.now(machine_->counters()) - lag;
}

void Session::play_sound() {
    if (audio().card() == nullptr) {
        return;
    }
    if (const std::optional<std::chrono::nanoseconds> time = sound_time()) {
        audio().play_until(*time);
    }
}

void Session::resume_sound(const HostState& saved) {
    // Virtual time is restored with the cycle count.
    if (audio().card() != nullptr && !(saved.virtual_clock && live_.has_virtual_clock())) {
        audio().card()->resume_at(*sound_time());
    }
}

} // namespace minuend
