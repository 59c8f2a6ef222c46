#include "core/error.hpp"
#include "core/files.hpp"
#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/soup/options.hpp"
#include "frontend/terminal/status_line.hpp"
#include "machines/loader.hpp"
#include "machines/program/firmware.hpp"
#include "machines/program/warnings.hpp"
#include "machines/program_loader.hpp"
#include "machines/soup/dialect.hpp"
#include "machines/soup/pattern_file.hpp"

#include <fmt/core.h>

namespace minuend::soup {
namespace {

void choose_order(const Options& options, SoupConfig& config) {
    if (options.grid.empty() && options.order.empty() && options.pattern.empty()) {
        return;
    }
    config.grid_width = 0;
    config.pattern.clear();
    config.order = Order::random;
    if (!options.grid.empty()) {
        const auto [width, height] = parse_grid(options.grid);
        config.order = Order::grid;
        config.grid_width = width;
        config.programs = width * height;
    } else if (!options.pattern.empty()) {
        config.check();
        config.order = Order::pattern;
        config.pattern = parse_pattern(SourceText::read(options.pattern), config.programs);
    } else if (options.order != "random") {
        config.order = options.order == "fixed" ? Order::fixed : Order::none;
    }
}

void apply_config_flags(const Options& options, SoupConfig& config) {
    config.programs = options.programs.value_or(config.programs);
    config.seed = options.seed.value_or(config.seed);
    if (!options.mutation.empty()) {
        config.mutation_threshold = parse_rates(options.mutation).front();
    }
    config.zero_start |= options.zero_start;
    config.reset_interval = options.reset_every.value_or(config.reset_interval);
    choose_order(options, config);
    config.check();
}

void apply_schedule_flags(const Options& options, Schedule& schedule) {
    // The stop conditions are replaced together; otherwise a soup that one has stopped could never resume.
    if (options.epochs || options.stop_at_takeover || options.stop_below_bpb || options.stop_at_replicators) {
        schedule.epochs = options.epochs.value_or(unlimited);
        schedule.stop_at_takeover = options.stop_at_takeover;
        schedule.stop_below_bits_per_byte = options.stop_below_bpb.value_or(0);
        schedule.stop_at_replicators = options.stop_at_replicators.value_or(unlimited);
    }
    schedule.log_interval = options.log_every.value_or(schedule.log_interval);
    schedule.takeover_entropy = options.takeover_entropy.value_or(schedule.takeover_entropy);
    schedule.count_replicators |= options.count_replicators || options.stop_at_replicators.has_value();
}

Bytes read_plant(const Registry& registry, const Options& options, const Description& description,
                 const SoupConfig& config) {
    std::string path = options.plant;
    if (!file_exists(path)) {
        if (const auto firmware = find_firmware(path, machine_of(config.dialect))) {
            path = firmware->path;
        }
    }
    const Program program = load_program(registry, description, path);
    show_warnings(warnings_about(registry, description, program));
    Bytes one = program.image;
    if (options.copies) {
        one.resize((one.size() + program_bytes - 1) / program_bytes * program_bytes);
    }
    const std::uint64_t copies = options.copies.value_or(1);
    refuse_if(one.empty(), "'{}' is empty, so there is nothing to plant", options.plant);
    refuse_if(copies > config.bytes() / one.size(),
              "cannot plant '{}': {}{} bytes do not fit in a soup of {} bytes", options.plant,
              copies == 1 ? "" : with_commas(copies) + " copies of ", with_commas(one.size()),
              with_commas(config.bytes()));
    Bytes all;
    for (std::uint64_t copy = 0; copy < copies; ++copy) {
        all.insert(all.end(), one.begin(), one.end());
    }
    return all;
}

void compare_with_saved(const Options& options, const Checkpoint& start, const SoupConfig& saved) {
    refuse_if(start.config.programs != saved.programs, "'{}' holds {} programs, not {}", options.restore,
              with_commas(saved.programs), with_commas(start.config.programs));
    if (options.quiet) {
        return;
    }
    if (!options.plant.empty()) {
        note("nothing is planted in a restored soup");
    }
    if (options.is_sweep()) {
        return;
    }
    if (start.state.epochs >= start.schedule.epochs) {
        note(fmt::format("the soup is at epoch {} already; a larger --epochs takes it further",
                         start.state.epochs));
    }
    if (!start.has_settings) {
        note(fmt::format("cubff's checkpoints hold no settings; going on with seed {} and mutation rate {}",
                         start.config.seed, rate_text(start.config.mutation_threshold)));
    } else if (start.config != saved) {
        note("the flags change the checkpoint's settings, so the soup takes another course from here");
    }
}

} // namespace

InitialState load_initial_state(const Registry& registry, const Options& options) {
    InitialState initial{{.has_settings = false}};
    if (!options.restore.empty()) {
        initial.start = read_checkpoint(options.restore);
    }
    SoupConfig& config = initial.start.config;
    const SoupConfig saved = config;
    std::optional<Description> description;
    if (!options.machine.empty()) {
        description = load_description(registry, options.machine, options.overrides);
        config.dialect = dialect_of(*description);
    } else if (!initial.start.has_settings) {
        throw Error(fmt::format("{}choose a machine with -m: subleq, subleq-cubff or rsubleq4",
                                options.restore.empty() ? "" : "cubff's checkpoints hold no settings; "));
    }
    apply_config_flags(options, config);
    apply_schedule_flags(options, initial.start.schedule);
    if (!options.restore.empty()) {
        compare_with_saved(options, initial.start, saved);
    } else if (description && !options.plant.empty()) {
        initial.plant = read_plant(registry, options, *description, config);
    }
    return initial;
}

} // namespace minuend::soup
