#include "frontend/soup/setup.hpp"

#include "core/error.hpp"
#include "core/files.hpp"
#include "core/numbers.hpp"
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

void choose_order(const Options& options, Recipe& recipe) {
    if (options.grid.empty() && options.order.empty() && options.pattern.empty()) {
        return;
    }
    recipe.grid_width = 0;
    recipe.pattern.clear();
    recipe.order = Order::random;
    if (!options.grid.empty()) {
        const auto [width, height] = parse_grid(options.grid);
        recipe.order = Order::grid;
        recipe.grid_width = width;
        recipe.programs = width * height;
    } else if (!options.pattern.empty()) {
        recipe.check();
        recipe.order = Order::pattern;
        recipe.pattern = parse_pattern(SourceText::read(options.pattern), recipe.programs);
    } else if (options.order != "random") {
        recipe.order = options.order == "fixed" ? Order::fixed : Order::none;
    }
}

void amend_recipe(const Options& options, Recipe& recipe) {
    recipe.programs = options.programs.value_or(recipe.programs);
    recipe.seed = options.seed.value_or(recipe.seed);
    if (!options.mutation.empty()) {
        recipe.mutation_threshold = parse_rates(options.mutation).front();
    }
    recipe.zero_start |= options.zero_start;
    recipe.reset_interval = options.reset_every.value_or(recipe.reset_interval);
    choose_order(options, recipe);
    recipe.check();
}

void amend_plan(const Options& options, Plan& plan) {
    // The ways to stop are replaced together, or a soup that one of them has stopped could never go on.
    if (options.epochs || options.stop_at_takeover || options.stop_below_bpb || options.stop_at_replicators) {
        plan.epochs = options.epochs.value_or(unlimited);
        plan.stop_at_takeover = options.stop_at_takeover;
        plan.stop_below_bits_per_byte = options.stop_below_bpb.value_or(0);
        plan.stop_at_replicators = options.stop_at_replicators.value_or(unlimited);
    }
    plan.log_interval = options.log_every.value_or(plan.log_interval);
    plan.takeover_entropy = options.takeover_entropy.value_or(plan.takeover_entropy);
    plan.count_replicators |= options.count_replicators || options.stop_at_replicators.has_value();
}

Bytes read_plant(const Registry& registry, const Options& options, const Description& description,
                 const Recipe& recipe) {
    std::string path = options.plant;
    if (!file_exists(path)) {
        if (const auto firmware = find_firmware(path, machine_of(recipe.dialect))) {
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
    if (one.empty()) {
        throw Error(fmt::format("'{}' is empty, so there is nothing to plant", options.plant));
    }
    if (copies > recipe.bytes() / one.size()) {
        throw Error(fmt::format("cannot plant '{}': {}{} bytes do not fit in a soup of {} bytes",
                                options.plant, copies == 1 ? "" : with_commas(copies) + " copies of ",
                                with_commas(one.size()), with_commas(recipe.bytes())));
    }
    Bytes all;
    for (std::uint64_t copy = 0; copy < copies; ++copy) {
        all.insert(all.end(), one.begin(), one.end());
    }
    return all;
}

void compare_with_saved(const Options& options, const Checkpoint& start, const Recipe& saved) {
    if (start.recipe.programs != saved.programs) {
        throw Error(fmt::format("'{}' holds {} programs, not {}", options.restore,
                                with_commas(saved.programs), with_commas(start.recipe.programs)));
    }
    if (options.quiet) {
        return;
    }
    if (!options.plant.empty()) {
        note("nothing is planted in a restored soup");
    }
    if (options.is_sweep()) {
        return;
    }
    if (start.state.epochs >= start.plan.epochs) {
        note(fmt::format("the soup is at epoch {} already; a larger --epochs takes it further",
                         start.state.epochs));
    }
    if (!start.has_settings) {
        note(fmt::format("cubff's checkpoints hold no settings; going on with seed {} and mutation rate {}",
                         start.recipe.seed, rate_text(start.recipe.mutation_threshold)));
    } else if (start.recipe != saved) {
        note("the flags change the checkpoint's settings, so the soup takes another course from here");
    }
}

} // namespace

Setup prepare_setup(const Registry& registry, const Options& options) {
    Setup setup{{.has_settings = false}};
    if (!options.restore.empty()) {
        setup.start = read_checkpoint(options.restore);
    }
    Recipe& recipe = setup.start.recipe;
    const Recipe saved = recipe;
    std::optional<Description> description;
    if (!options.machine.empty()) {
        description = load_description(registry, options.machine, options.overrides);
        recipe.dialect = dialect_of(*description);
    } else if (!setup.start.has_settings) {
        throw Error(fmt::format("{}choose a machine with -m: subleq, subleq-cubff or rsubleq4",
                                options.restore.empty() ? "" : "cubff's checkpoints hold no settings; "));
    }
    amend_recipe(options, recipe);
    amend_plan(options, setup.start.plan);
    if (!options.restore.empty()) {
        compare_with_saved(options, setup.start, saved);
    } else if (description && !options.plant.empty()) {
        setup.plant = read_plant(registry, options, *description, recipe);
    }
    return setup;
}

} // namespace minuend::soup
