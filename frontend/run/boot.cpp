#include "frontend/run/boot.hpp"

#include "core/diagnostics.hpp"
#include "core/files.hpp"
#include "core/io/compression.hpp"
#include "core/io/descriptor.hpp"
#include "core/scripted_host.hpp"
#include "core/text/debug_files.hpp"
#include "frontend/run/saved_run.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/terminal/wording.hpp"
#include "machines/builder.hpp"
#include "machines/loader.hpp"
#include "machines/program/firmware.hpp"
#include "machines/program/machine_choice.hpp"
#include "machines/program/warnings.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <utility>

namespace minuend {

namespace {

constexpr std::string_view default_machine = "esi";

[[noreturn]] void fail_on_unknown_program(const std::string& name) {
    std::vector<std::string> names = builtin_description_names();
    for (const Firmware& firmware : builtin_firmware()) {
        names.push_back(firmware.name);
        names.push_back(file_name_of(firmware.name));
    }
    std::erase(names, name);
    const std::string hint = suggestion(name, names);
    throw Error(fmt::format("cannot read '{}': No such file or built-in program{}", name,
                            hint.empty() ? "; 'minuend run --list' shows those" : hint));
}

/// A file takes precedence over built-in firmware of the same name.
std::optional<Firmware> firmware_for(const std::string& name, const std::string& machine) {
    if (file_exists(name)) {
        return std::nullopt;
    }
    std::optional<Firmware> firmware = find_firmware(name, machine);
    if (!firmware && extension_of(name).empty() && name.find_first_of("./") != 0) {
        fail_on_unknown_program(name);
    }
    return firmware;
}

ChosenMachine load_named(const Registry& registry, const std::string& name, const std::string& machine,
                         const std::vector<std::string>& overrides) {
    const std::optional<Firmware> firmware = firmware_for(name, machine);
    StatusLine status;
    return load_with_machine(registry, firmware ? firmware->path : name,
                             firmware && machine.empty() ? firmware->machine : machine, overrides,
                             [&](double share) {
                                 if (status.is_on_terminal()) {
                                     status.show(progress_bar(share) + " loading " + name);
                                 }
                             });
}

ChosenMachine load_unnamed(const Registry& registry, const MachineOptions& options,
                           const NeedsNoProgram& needs_no_program) {
    const std::string machine = options.machine.empty() ? std::string(default_machine) : options.machine;
    ChosenMachine chosen{load_description(registry, machine, options.overrides)};
    if (needs_no_program && needs_no_program(chosen.description)) {
        return chosen;
    }
    const std::optional<Firmware> example = example_for(chosen.description.name);
    if (!example) {
        throw Error(fmt::format("name a program to run: {} has no example", chosen.description.name));
    }
    chosen.program = load_program(registry, chosen.description, example->path);
    return chosen;
}

Program load_for_saved(const Registry& registry, const Description& description, const std::string& name) {
    const std::optional<Firmware> firmware = firmware_for(name, description.name);
    return load_program(registry, description, firmware ? firmware->path : name);
}

std::uint64_t saved_seed(const Registry& registry, const StoredSnapshot& start) {
    ScriptedHost host;
    const std::unique_ptr<Machine> machine =
        build_machine(registry, description_of(registry, start.metadata()), host);
    start.restore(*machine);
    return machine->board().seed;
}

/// A snapshot holds its own machine and seed, so `-m` and `--seed` must agree with it.
void start_from_snapshot(Boot& boot, const Registry& registry, const MachineOptions& options,
                         StoredSnapshot snapshot, const std::string& path) {
    const Snapshot& metadata = snapshot.metadata();
    boot.description = description_of(registry, metadata, options.overrides);
    const std::string& name = boot.description.name;
    if (!options.machine.empty() && load_description(registry, options.machine).name != name) {
        throw Error(fmt::format("'{}' was made on {}, not on {}; leave out -m", path, name, options.machine));
    }
    if (options.seed && *options.seed != saved_seed(registry, snapshot)) {
        throw Error(fmt::format("'{}' was made with another seed; leave out --seed", path));
    }
    boot.program = {.name = metadata.program_name, .symbols = metadata.symbols};
    if (!options.program.empty()) {
        boot.program = load_for_saved(registry, boot.description, options.program);
    }
    boot.snapshot = std::move(snapshot);
}

/// The guest's input then comes from the terminal, as a pager's keys do.
void replace_stdin() {
    Descriptor input(open("/dev/tty", O_RDONLY | O_CLOEXEC));
    if (!input) {
        input = Descriptor(open("/dev/null", O_RDONLY | O_CLOEXEC));
    }
    if (!input || dup2(input.get(), STDIN_FILENO) < 0) {
        throw Error("cannot replace stdin: " + last_system_error());
    }
}

Boot read_boot_files(const Registry& registry, const MachineOptions& options, const std::string& replay,
                     const NeedsNoProgram& needs_no_program) {
    Boot boot;
    boot.seed = options.seed.value_or(0);
    if (!replay.empty()) {
        boot.recording = read_recording(replay);
    }
    if (!options.restore.empty()) {
        SavedRun saved = open_saved_run(options.restore);
        boot.image_checksum = saved.image_checksum;
        start_from_snapshot(boot, registry, options, std::move(saved.snapshot), options.restore);
    } else if (boot.recording && options.program.empty()) {
        start_from_snapshot(boot, registry, options, boot.recording->start, replay);
        boot.is_as_recorded = options.overrides.empty();
    } else if (boot.recording) {
        const StoredSnapshot& start = boot.recording->start;
        boot.description = options.machine.empty()
                               ? description_for_new_program(registry, start.metadata(), options.overrides)
                               : load_description(registry, options.machine, options.overrides);
        boot.program = load_for_saved(registry, boot.description, options.program);
        boot.seed = options.seed ? *options.seed : saved_seed(registry, start);
    } else {
        ChosenMachine chosen = options.program.empty() ? load_unnamed(registry, options, needs_no_program)
                                                       : load_named(registry, options.program,
                                                                    options.machine, options.overrides);
        boot.description = std::move(chosen.description);
        boot.program = std::move(chosen.program);
        boot.explanation = std::move(chosen.explanation);
        boot.console = chosen.console;
    }
    if (!boot.snapshot) {
        boot.image_checksum = checksum(boot.program.image);
    }
    if (!options.program.empty()) {
        show_warnings(warnings_about(registry, boot.description, boot.program));
    }
    if (!options.symbols.empty()) {
        boot.program.symbols = parse_symbols(SourceText::read(options.symbols));
    }
    return boot;
}

} // namespace

Boot prepare_boot(const Registry& registry, const MachineOptions& options, const std::string& replay,
                  const NeedsNoProgram& needs_no_program) {
    if (!options.reads_stdin()) {
        return read_boot_files(registry, options, replay, needs_no_program);
    }
    if (isatty(STDIN_FILENO) != 0) {
        throw Error("'-' reads the image from stdin, which is a terminal; redirect it, as in 'minuend run - "
                    "< IMAGE'");
    }
    MachineOptions from_stdin = options;
    from_stdin.program = "/dev/stdin";
    Boot boot = read_boot_files(registry, from_stdin, replay, needs_no_program);
    replace_stdin();
    return boot;
}

} // namespace minuend
