#include "core/io/input_log.hpp"
#include "core/numbers.hpp"
#include "frontend/cosim/options.hpp"
#include "frontend/terminal/interrupts.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/terminal/wording.hpp"
#include "hdl/cosim/random_tester.hpp"
#include "hdl/cosim/wave_recorder.hpp"
#include "machines/loader.hpp"

#include <fmt/core.h>

namespace minuend {
namespace {

std::string decimal_image(const hdl::TestCase& test, unsigned word_bits) {
    std::string text;
    for (std::size_t i = 0; i < test.words.size(); ++i) {
        const bool ends_line = i % 3 == 2 || i + 1 == test.words.size();
        text += fmt::format("{}{}", sign_extend(test.words[i], word_bits), ends_line ? '\n' : ' ');
    }
    return text;
}

/// `minuend cosim --random`: runs tests until one fails, then shrinks and saves that one.
class RandomRun {
public:
    RandomRun(const Registry& registry, const CosimOptions& options)
        : registry_(registry), options_(options), machine_(options.machine_without_program()),
          tester_(registry, load_description(registry, machine_.machine, machine_.overrides),
                  machine_.overrides, options.checks()),
          failure_path_(options.failure.empty() ? "cosim-failure.dec" : options.failure) {
        // The default path is not checked, so that a run that passes works in a read-only folder.
        check_writable(options.failure);
        if (!options.wave.empty()) {
            wave_.emplace(options.wave);
        }
        make_core_ = hdl::find_core(tester_.machine(), options.core_request());
    }

    int run() {
        const Interrupts interrupts;
        StatusLine status;
        std::mt19937_64 seeds(options_.machine.seed.value_or(0));
        const std::uint64_t wanted = options_.random.value_or(0);
        std::uint64_t passed = 0;
        for (; passed < wanted && !interrupts.requested(); ++passed) {
            hdl::TestCase test = tester_.generate(seeds());
            if (options_.running.limits.instructions != unlimited) {
                test.max_instructions = options_.running.limits.instructions;
            }
            if (const std::unique_ptr<hdl::Core> core(make_core_()); tester_.run(test, *core)) {
                status.clear();
                note(fmt::format("random program {} of {} fails; shrinking it", with_commas(passed + 1),
                                 with_commas(wanted)));
                report_failure(tester_.shrink(test, make_core_));
                return exit_status::check_failed;
            }
            if (!options_.running.quiet && status.is_due()) {
                status.show(progress_bar(static_cast<double>(passed) / static_cast<double>(wanted)));
            }
        }
        status.clear();
        if (!options_.running.quiet) {
            report_success(passed);
        }
        return interrupts.requested() ? interrupts.exit_status() : exit_status::success;
    }

private:
    void report_success(std::uint64_t programs) const {
        std::string text = fmt::format(
            "the core agrees with the model: {}, {}, {}", counted(programs, "random program"),
            counted(tester_.totals().instructions, "instruction"), counted(tester_.totals().cycles, "clock"));
        for (const hdl::Coverage::Case& each : tester_.coverage().cases()) {
            text += fmt::format("\n  {:<32} {:>12}", each.name,
                                each.count == 0 ? "not reached" : with_commas(each.count));
        }
        for (const auto& [reason, count] : tester_.early_ends()) {
            text += fmt::format("\n{} ended early, as {}", counted(count, "program"), reason);
        }
        note(text);
        if (wave_) {
            note("with no failure there is no wave to write");
        }
    }

    void report_failure(const hdl::TestCase& test) {
        std::optional<hdl::WaveRecorder> recorder;
        const std::unique_ptr<hdl::Core> plain(make_core_());
        hdl::Core& core = wave_ ? recorder.emplace(make_core_, options_.wave_last) : *plain;
        const std::optional<hdl::Mismatch> mismatch = tester_.run(test, core);
        note(mismatch ? mismatch->what() : "the failure does not repeat: the core is not deterministic");
        if (mismatch) {
            report_neighbours(test, *mismatch);
        }

        const std::string input_path = failure_path_.substr(0, failure_path_.size() - 4) + ".input";
        const std::string command = repeat_command(test, input_path);
        write_file(failure_path_, decimal_image(test, tester_.machine().spec().shape.word_bits));
        write_file(input_path, test.input);
        if (recorder && wave_) {
            recorder->save(*wave_);
        }
        note(fmt::format("saved a program of {}; to run it again:\n  {}", counted(test.words.size(), "word"),
                         command));
    }

    /// A shrunk program may agree with a neighbour by chance, so one is named only if it does no worse on
    /// others.
    void report_neighbours(const hdl::TestCase& test, const hdl::Mismatch& mismatch) {
        constexpr std::uint64_t programs = 100;
        const std::vector<hdl::Neighbour> neighbours =
            agreeing_neighbours(registry_, tester_.repeatable(test), make_core_, mismatch);
        const std::uint64_t passed_now =
            neighbours.empty()
                ? 0
                : tester_.passes_with({.binding = options_.core.binding}, make_core_, programs);
        for (const hdl::Neighbour& neighbour : neighbours) {
            if (const std::uint64_t passed = tester_.passes_with(neighbour, make_core_, programs);
                passed >= std::max<std::uint64_t>(passed_now, 1)) {
                note(fmt::format("on this program and {} of {} others, the core {}", passed, programs,
                                 neighbour.hint()));
            }
        }
    }

    std::string repeat_command(const hdl::TestCase& test, const std::string& input_path) const {
        std::string command = "minuend cosim " + quoted_for_shell(failure_path_);
        const auto add = [&](const char* flag, const std::string& value) {
            command += fmt::format(" {} {}", flag, quoted_for_shell(value));
        };
        add("-m", machine_.machine);
        for (const auto* settings : {&options_.machine.overrides, &test.overrides}) {
            for (const std::string& setting : *settings) {
                add("--set", setting);
            }
        }
        command += options_.core.as_typed();
        if (!options_.comparison.empty()) {
            add("--compare", options_.comparison);
        }
        if (test.jitter != 0) {
            add("--jitter", std::to_string(test.jitter));
            add("--seed", std::to_string(test.seed));
        }
        add("--input", input_path);
        add("--max-instructions", std::to_string(test.max_instructions));
        return command + " --clock virtual --input-mode text --headless";
    }

    const Registry& registry_;
    const CosimOptions& options_;
    MachineOptions machine_;
    hdl::RandomTester tester_;
    std::string failure_path_;
    std::optional<OutputFile> wave_;
    hdl::CoreMaker make_core_ = nullptr;
};

} // namespace

int cosim_random(const Registry& registry, const CosimOptions& options) {
    InputLog inputs;
    RandomRun random(registry, options);
    check_distinct_files(inputs.added_to(options.named_files()));
    return random.run();
}

} // namespace minuend
