#include "frontend/run/extension.hpp"

#include "core/error.hpp"
#include "core/numbers.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/evochora/logs.hpp"
#include "frontend/run/session.hpp"
#include "machines/program/firmware.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace minuend::evochora {

namespace {

constexpr std::uint64_t default_sample_period = 1000;

/// Cuts off what follows the last `mark`, if that is made only of `allowed`.
std::string take_suffix(std::string& text, char mark, std::string_view allowed) {
    const std::size_t at = text.rfind(mark);
    if (file_exists(text) || at == std::string::npos || at + 1 == text.size() ||
        text.find_first_not_of(allowed, at + 1) != std::string::npos) {
        return {};
    }
    std::string suffix = text.substr(at + 1);
    text.resize(at);
    return suffix;
}

std::string program_path(const std::string& name) {
    if (file_exists(name)) {
        return name;
    }
    if (const std::optional<Firmware> firmware = find_firmware(name, "evochora")) {
        return firmware->path;
    }
    throw Error(fmt::format(
        "--place: there is no file or built-in program '{}'; the form is FILE[@X,Y][:COPIES]", name));
}

/// A parsed argument of `--place`.
struct PlaceOption {
    std::string path;
    std::string yaml; ///< its entry for `cpu.programs`
};

/// Reads FILE[@X,Y][:COPIES]. Throws Error if there is no such program.
PlaceOption parse_place(std::string argument) {
    const std::string copies = take_suffix(argument, ':', "0123456789_");
    std::string at = take_suffix(argument, '@', "0123456789-,|");
    std::ranges::replace(at, '|', ',');
    const std::string path = program_path(argument);
    // A JSON string is also a valid YAML string.
    const std::string file =
        nlohmann::json(path).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    return {path, fmt::format("{{file: {}{}{}}}", file, at.empty() ? "" : ", at: [" + at + "]",
                              copies.empty() ? "" : ", copies: " + copies)};
}

/// Evochora's flags of `minuend run`: placing programs, logging the population, and choosing the plane.
class EvochoraExtension : public RunExtension {
public:
    std::vector<Option> options() override {
        return {
            {"--place", "FILE[@X,Y][:COPIES]", "Evochora: put another program in the world; may be repeated",
             &places_},
            {"--population", "FILE.csv", "Evochora: log the population, births, deaths, energy and genomes",
             &population_path_},
            {"--sample-every", "TICKS", "Evochora: the ticks between rows of --population (1000)",
             &sample_period_},
            {"--family-tree", "FILE.csv", "Evochora: list every organism with its parent and genome",
             &tree_path_},
            {"--slice", "PLANE", "Evochora: the plane that the window and --screenshot show, as in x,y,3",
             &slice_},
        };
    }

    std::vector<FileUse> files() const override {
        std::vector<FileUse> uses{{"--population", population_path_, true},
                                  {"--family-tree", tree_path_, true}};
        for (const std::string& place : places_) {
            uses.push_back({"--place", parse_place(place).path});
        }
        return uses;
    }

    void check_saved_start() const override {
        refuse_if(!places_.empty(),
                  "--place works only at power-on, not on a saved world from --restore or --replay");
    }

    std::string default_machine() const override { return places_.empty() ? "" : "evochora"; }

    void amend(std::vector<std::string>& overrides) override {
        for (std::size_t index = 0; index < places_.size(); ++index) {
            overrides.push_back(
                fmt::format("cpu.programs.place{}={}", index + 1, parse_place(places_[index]).yaml));
        }
    }

    bool supplies_program(const Description& description) const override {
        const Node* programs = description.cpu.settings.node().find("programs");
        return programs != nullptr && std::ranges::any_of(programs->items, [](const Node& program) {
                   return program.kind != Node::Kind::null;
               });
    }

    void start(Session& session) override {
        simulation_ = dynamic_cast<Simulation*>(&session.machine());
        if (simulation_ == nullptr && !(population_path_.empty() && tree_path_.empty() && slice_.empty())) {
            throw Error(
                fmt::format("--population, --family-tree and --slice are for Evochora, and the machine is {}",
                            session.machine().description().name));
        }
        refuse_if(sample_period_ && (*sample_period_ == 0 || population_path_.empty()),
                  "--sample-every takes a number above 0, and goes with --population");
        if (!slice_.empty()) {
            for_flag("--slice", [&] { simulation_->world().view().choose_slice(slice_); });
        }
        const bool is_restored = session.boot().snapshot.has_value();
        if (!tree_path_.empty()) {
            tree_.emplace(tree_path_, *simulation_, is_restored);
            simulation_->population().observe_deaths(
                [&tree = *tree_](const Organism& dead) { tree.note_death(dead); });
        }
        if (!population_path_.empty()) {
            log_.emplace(population_path_, *simulation_, is_restored).sample();
        }
    }

    Stop advance(const Limits& limits, const Advance& next) override {
        const std::uint64_t period = sample_period_.value_or(default_sample_period);
        Limits lowered = limits;
        if (log_) {
            lowered.cycles = std::min(limits.cycles, (simulation_->counters().cycles / period + 1) * period);
        }
        const Stop stop = next(lowered);
        if (log_ && simulation_->counters().cycles % period == 0) {
            log_->sample();
        }
        if (tree_) {
            tree_->flush();
        }
        return stop;
    }

    std::string status() const override {
        if (simulation_ == nullptr) {
            return {};
        }
        const Census census = simulation_->population().census();
        return fmt::format("tick {}: {} alive, {} born, {} genomes, generation {}",
                           with_commas(simulation_->counters().cycles), with_commas(census.population),
                           with_commas(census.births), with_commas(census.genomes),
                           with_commas(census.generation));
    }

    void finish() override {
        if (tree_) {
            tree_->finish();
        }
        if (log_) {
            log_->finish();
        }
    }

private:
    std::vector<std::string> places_;
    std::string population_path_;
    std::optional<std::uint64_t> sample_period_;
    std::string tree_path_;
    std::string slice_;

    Simulation* simulation_ = nullptr;
    std::optional<PopulationLog> log_;
    std::optional<FamilyTree> tree_;
};

} // namespace

} // namespace minuend::evochora

namespace minuend {

std::unique_ptr<RunExtension> make_evochora_extension() {
    return std::make_unique<evochora::EvochoraExtension>();
}

} // namespace minuend
