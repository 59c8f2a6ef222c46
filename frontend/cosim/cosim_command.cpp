#include "frontend/cosim/options.hpp"

#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"
#include "hdl/cosim/wave_recorder.hpp"
#include "machines/description/schema.hpp"

namespace minuend {
namespace {

constexpr std::uint64_t max_jitter = 1000;

void require_range(const char* flag, std::uint64_t value, std::uint64_t least, std::uint64_t most) {
    refuse_if(value < least, "{} must be at least {}", flag, with_commas(least));
    refuse_if(value > most, "{} must be at most {}", flag, with_commas(most));
}

/// `mode` is a flag that needs no program, and `reason` says why.
void refuse_program_flags(const CosimOptions& options, const char* mode, const char* reason) {
    const std::pair<bool, const char*> given[] = {
        {!options.machine.program.empty(), "a PROGRAM"},
        {!options.machine.restore.empty(), "--restore"},
        {!options.machine.symbols.empty(), "--symbols"},
        {!options.host.input.empty(), "--input"},
        {!options.host.typing.empty(), "--type"},
        {!options.host.record.empty(), "--record"},
        {!options.host.replay.empty(), "--replay"},
        {options.running.limits.cycles != unlimited, "--max-cycles"},
        {!options.running.speed.empty(), "--speed"},
        {!options.files.report.empty(), "--report"},
        {!options.files.dump.empty(), "--dump"},
        {!options.files.screenshot.empty(), "--screenshot"},
        {!options.files.audio.empty(), "--audio"},
        {!options.files.save.empty(), "--save"},
    };
    for (const auto& [is_given, flag] : given) {
        refuse_if(is_given, "{} {}; leave out {}", mode, reason, flag);
    }
}

void refuse_with_formal(const CosimOptions& options) {
    constexpr std::uint64_t max_clocks = 1000;
    require_range("--formal", options.formal.value_or(1), 1, max_clocks);
    refuse_program_flags(options, "--formal", "covers every program and input");
    refuse_if(options.core.binding != nullptr,
              "--formal needs a core with the project's ports, not a binding");
    refuse_if(!options.wave.empty() && extension_of(options.wave) != ".vcd",
              "with --formal, --wave names a .vcd file");
    const std::pair<bool, const char*> given[] = {
        {options.random.has_value(), "--random"},
        {options.comparison == "clocks", "--compare clocks"},
        {!options.core.waivers.empty(), "--waive"},
        {options.core.hang_clocks.has_value(), "--hang-after"},
        {options.wave_last.has_value(), "--wave-last"},
        {options.running.limits.instructions != unlimited, "--max-instructions"},
    };
    for (const auto& [is_given, flag] : given) {
        refuse_if(is_given, "--formal does not go with {}", flag);
    }
}

} // namespace

void CosimOptions::add_to(std::vector<Option>& options) {
    machine.add_to(options);
    core.add_to(options);
    options.insert(
        options.end(),
        {{"--random", "N", "Check N random programs instead of one PROGRAM", &random},
         {"--formal", "N", "Prove that no run of N clocks from reset goes wrong, or find one that does",
          &formal},
         {"--failure", "FILE.dec", "Where --random saves a shrunk failure (default cosim-failure.dec)",
          &failure},
         {"--compare",
          "WHAT",
          "Every clock (the default), or each instruction's effects, for a core with its own timing",
          &comparison,
          {"clocks", "instructions"}},
         {"--jitter", "N", "Give each transfer up to N more wait states, at random", &jitter},
         {"--wave", "FILE.fst", "Write the core's signals, for GTKWave", &wave},
         {"--wave-last", "N", "Keep only the last N clocks in the wave: those before the mismatch",
          &wave_last},
         {"--schema", "", "Print the JSON Schema of bindings", &schema}});
    host.add_to(options);
    running.add_to(options);
    files.add_to(options);

    std::erase_if(options, [](const Option& option) {
        return option.names == "--engine" || option.names.starts_with("--trace");
    });
    for (Option& option : options) {
        if (option.names == "--seed") {
            option.help = "Seed for --random and --jitter (default 0)";
        }
    }
}

void CosimOptions::validate() const {
    require_range("--random", random.value_or(1), 1, unlimited);
    require_range("--jitter", jitter.value_or(0), 0, max_jitter);
    require_range("--wave-last", wave_last.value_or(1), 1, hdl::WaveRecorder::max_last_clocks);
    refuse_if(wave_last && wave.empty(), "--wave-last needs --wave");
    refuse_if(core.binding && comparison == "clocks",
              "a bound core has a timing of its own; leave out --compare");
    refuse_if(!failure.empty() && !random, "--failure needs --random");
    refuse_if(!failure.empty() && extension_of(failure) != ".dec", "--failure names a .dec file");
    if (random) {
        refuse_program_flags(*this, "--random", "makes its own programs and input");
    }
    if (formal) {
        refuse_with_formal(*this);
    }
    check_distinct_files(named_files());
}

std::vector<FileUse> CosimOptions::named_files() const {
    std::vector<FileUse> own = core.named_files();
    own.insert(own.end(), {{"--wave", wave, true}, {"--failure", failure, true}});
    return files_of(machine, host, files, own);
}

MachineOptions CosimOptions::machine_without_program() const {
    MachineOptions options = core.applied_to(machine);
    options.machine = options.machine.empty() ? "esi" : options.machine;
    return options;
}

hdl::CheckOptions CosimOptions::checks() const {
    hdl::CheckOptions options = core.checks();
    options.comparison =
        comparison == "instructions" ? hdl::Comparison::instructions : hdl::Comparison::clocks;
    options.jitter = jitter.value_or(0);
    options.seed = machine.seed.value_or(0);
    return options;
}

hdl::CoreRequest CosimOptions::core_request() const {
    hdl::CoreRequest request = core.request(running.quiet);
    request.waves = !wave.empty();
    return request;
}

Command make_cosim_command() {
    const auto options = std::make_shared<CosimOptions>();
    Command command{"cosim",
                    "Check a Verilog or VHDL core against the model, clock by clock",
                    {"minuend cosim --headless --max-cycles 10_000_000", "minuend cosim -m esi --random 1000",
                     "minuend cosim -m sic1-game --random 1000 --core builtin:hdl/examples/simple_core.v "
                     "--compare instructions",
                     "minuend cosim esi/hello --wave end.fst --wave-last 200"}};
    options->add_to(command.options);
    command.run = [options](const Registry& registry) {
        if (options->schema) {
            write_file("/dev/stdout", json_schema("Minuend core binding", hdl::binding_keys()));
            return exit_status::success;
        }
        options->core.load(registry, false);
        options->validate();
        if (options->formal) {
            return cosim_formal(registry, *options);
        }
        return options->random ? cosim_random(registry, *options) : cosim_program(registry, *options);
    };
    return command;
}

} // namespace minuend
