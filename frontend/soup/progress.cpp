#include "frontend/soup/progress.hpp"

#include "core/numbers.hpp"
#include "frontend/terminal/wording.hpp"
#include "machines/soup/census.hpp"
#include "machines/soup/dialect.hpp"

#include <fmt/core.h>

namespace minuend::soup {
namespace {

constexpr std::size_t sample_programs = 8192;

/// Programs from all over the soup, few enough to measure in a few milliseconds.
Bytes sample_of(const Soup& soup) {
    const std::size_t step = (soup.recipe().programs + sample_programs - 1) / sample_programs;
    Bytes sample;
    for (std::size_t at = 0; at < soup.bytes().size(); at += step * program_bytes) {
        const auto program = soup.bytes().subspan(at, program_bytes);
        sample.insert(sample.end(), program.begin(), program.end());
    }
    return sample;
}

std::string list_species(const Soup& soup, const std::vector<Species>& common) {
    std::string text;
    for (const Species& species : common) {
        if (species.copies == 1 && !text.empty()) {
            break;
        }
        const double share =
            100.0 * static_cast<double>(species.copies) / static_cast<double>(soup.recipe().programs);
        text += species.copies == 1 ? "\nNo program occurs twice. Program 0:\n"
                                    : fmt::format("\n{} copies ({:.3g}%) of program {}:\n",
                                                  with_commas(species.copies), share, species.first);
        text += disassemble(soup.recipe().dialect, soup.bytes().subspan(species.first * program_bytes));
    }
    return text;
}

std::string_view reason_for(std::optional<Ending> ending) {
    if (!ending) {
        return ", interrupted";
    }
    switch (*ending) {
    case Ending::takeover: return ", stopped at the takeover";
    case Ending::bits_per_byte: return ", stopped by --stop-below-bpb";
    case Ending::replicators: return ", stopped by --stop-at-replicators";
    case Ending::epochs: break;
    }
    return "";
}

} // namespace

Progress::Progress(const Experiment& experiment)
    : experiment_(experiment), start_(now()), last_look_(start_) {}

double Progress::rate_since(const Moment& then) const {
    const Moment present = now();
    const double seconds = std::chrono::duration<double>(present.time - then.time).count();
    return present.epochs > then.epochs ? static_cast<double>(present.epochs - then.epochs) / seconds : 0;
}

double Progress::mean_rate() const {
    return rate_since(start_);
}

std::optional<double> Progress::share() const {
    if (experiment_.plan().epochs == unlimited) {
        return std::nullopt;
    }
    return static_cast<double>(experiment_.soup().epochs()) / static_cast<double>(experiment_.plan().epochs);
}

std::string Progress::entropy_text() const {
    if (experiment_.is_measured() && !experiment_.history().empty()) {
        return fmt::format("{:.3f}", experiment_.history().back().higher_entropy);
    }
    return fmt::format("~{:.2f}", measure(sample_of(experiment_.soup()), 0).higher_entropy);
}

std::string Progress::text() {
    if (readings_.empty() || Clock::now() - last_look_.time >= std::chrono::seconds(1)) {
        readings_ =
            fmt::format("{} epochs/s, entropy {}", format_rate(rate_since(last_look_)), entropy_text());
        last_look_ = now();
    }
    const std::string goal = share() ? "/" + with_commas(experiment_.plan().epochs) : "";
    return fmt::format("epoch {}{}, {}", with_commas(experiment_.soup().epochs()), goal, readings_);
}

std::string closing_report(Experiment& experiment, double rate, std::size_t top) {
    const Soup& soup = experiment.soup();
    auto census = std::async(soup.threads() > 1 ? std::launch::async : std::launch::deferred, [&] {
        return top == 0 ? "" : list_species(soup, most_common(soup.bytes(), top));
    });
    const Measurement last = experiment.measure_now();
    std::string text = fmt::format(
        "{}, {} programs, seed {}: epoch {}{}{}\n", machine_of(soup.recipe().dialect),
        with_commas(last.programs), soup.recipe().seed, with_commas(last.epochs),
        reason_for(experiment.ending()), rate == 0 ? "" : fmt::format(" ({} epochs/s)", format_rate(rate)));
    text += fmt::format("higher-order entropy {:.6f}, compressed to {:.3f} bits per byte",
                        last.higher_entropy, last.bits_per_byte());
    if (last.replicators) {
        text += fmt::format(", {} self-replicators", with_commas(*last.replicators));
    }
    if (const auto takeover = experiment.takeover()) {
        text += fmt::format("\ntakeover first measured at epoch {}", with_commas(*takeover));
    }
    return text + '\n' + census.get();
}

} // namespace minuend::soup
