#include "frontend/cosim/options.hpp"

#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/terminal/status_line.hpp"
#include "hdl/cosim/wave_recorder.hpp"

namespace minuend {
namespace {

constexpr std::uint64_t max_jitter = 1000;

void require_range(const char* flag, std::uint64_t value, std::uint64_t least, std::uint64_t most) {
    refuse_if(value < least, "{} must be at least {}", flag, with_commas(least));
    refuse_if(value > most, "{} must be at most {}", flag, with_commas(most));
}

void refuse_with_random(const CosimOptions& options) {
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
        refuse_if(is_given, "--random makes its own programs and input; leave out {}", flag);
    }
}

} // namespace

void CosimOptions::add_to(std::vector<Option>& options) {
    machine.add_to(options);
    options.insert(
        options.end(),
        {{"--random", "N", "Check N random programs instead of one PROGRAM", &random},
         {"--failure", "FILE.dec", "Where --random saves a shrunk failure (default cosim-failure.dec)",
          &failure},
         {"--core", "FILE.v", "Check your own core; repeat it for more files", &cores},
         {"--top", "MODULE", "The top module of --core, if there are several", &top},
         {"--compare",
          "WHAT",
          "Every clock (the default), or each instruction's effects, for a core with its own timing",
          &comparison,
          {"clocks", "instructions"}},
         {"--hang-after", "N", "Clocks without a retired instruction that make a hang (default 10000)",
          &hang_clocks},
         {"--jitter", "N", "Give each transfer up to N more wait states, at random", &jitter},
         {"--wave", "FILE.fst", "Write the core's signals, for GTKWave", &wave},
         {"--wave-last", "N", "Keep only the last N clocks in the wave: those before the mismatch",
          &wave_last}});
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
    require_range("--hang-after", hang_clocks, 1, unlimited);
    require_range("--jitter", jitter, 0, max_jitter);
    require_range("--wave-last", wave_last.value_or(1), 1, hdl::WaveRecorder::max_last_clocks);
    refuse_if(wave_last && wave.empty(), "--wave-last needs --wave");
    refuse_if(!top.empty() && cores.empty(), "--top needs --core");
    refuse_if(!failure.empty() && !random, "--failure needs --random");
    refuse_if(!failure.empty() && extension_of(failure) != ".dec", "--failure names a .dec file");
    if (random) {
        refuse_with_random(*this);
    }
    check_distinct_files(named_files());
}

std::vector<FileUse> CosimOptions::named_files() const {
    std::vector<FileUse> own{{"--wave", wave, true}, {"--failure", failure, true}};
    for (const std::string& core : cores) {
        own.push_back({"--core", core});
    }
    return files_of(machine, host, files, own);
}

hdl::CheckOptions CosimOptions::checks() const {
    return {.comparison = comparison == "clocks" ? hdl::Comparison::clocks : hdl::Comparison::instructions,
            .hang_clocks = hang_clocks,
            .jitter = jitter,
            .seed = machine.seed.value_or(0)};
}

hdl::CoreRequest CosimOptions::core_request() const {
    hdl::CoreRequest request{.files = cores, .top = top, .waves = !wave.empty()};
    if (!running.quiet) {
        request.announce = note;
    }
    return request;
}

Command make_cosim_command() {
    const auto options = std::make_shared<CosimOptions>();
    Command command{"cosim",
                    "Check a Verilog core against the model, clock by clock",
                    {"minuend cosim --headless --max-cycles 10_000_000", "minuend cosim -m esi --random 1000",
                     "minuend cosim -m sic1-game --random 1000 --core builtin:hdl/examples/simple_core.v "
                     "--compare instructions",
                     "minuend cosim esi/hello --wave end.fst --wave-last 200"}};
    options->add_to(command.options);
    command.run = [options](const Registry& registry) {
        options->validate();
        return options->random ? cosim_random(registry, *options) : cosim_program(registry, *options);
    };
    return command;
}

} // namespace minuend
