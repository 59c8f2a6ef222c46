#include "frontend/soup/progress.hpp"

#include "core/numbers.hpp"
#include "frontend/terminal/wording.hpp"
#include "machines/soup/analysis.hpp"
#include "machines/soup/dialect.hpp"

#include <fmt/core.h>

namespace minuend::soup {
namespace {

constexpr std::size_t sample_programs = 8192;

/// An evenly spaced sample of programs, small enough to measure in a few milliseconds.
Bytes sample_of(const Soup& soup) {
    const std::size_t step = (soup.config().programs + sample_programs - 1) / sample_programs;
    Bytes sample;
    for (std::size_t at = 0; at < soup.bytes().size(); at += step * program_bytes) {
        const auto program = soup.bytes().subspan(at, program_bytes);
        sample.insert(sample.end(), program.begin(), program.end());
    }
    return sample;
}

std::string list_programs(const Soup& soup, std::size_t count) {
    std::string text;
    for (const CommonProgram& common : most_common(soup.bytes(), count)) {
        if (common.copies == 1 && !text.empty()) {
            break;
        }
        const double share =
            100.0 * static_cast<double>(common.copies) / static_cast<double>(soup.config().programs);
        text += common.copies == 1 ? "\nNo program occurs twice. Program 0:\n"
                                   : fmt::format("\n{} copies ({:.3g}%) of program {}:\n",
                                                 with_commas(common.copies), share, common.first);
        text += disassemble(soup.config().dialect, soup.bytes().subspan(common.first * program_bytes));
    }
    return text;
}

std::string_view reason_for(std::optional<StopReason> stop_reason) {
    if (!stop_reason) {
        return ", interrupted";
    }
    switch (*stop_reason) {
    case StopReason::takeover: return ", stopped at the takeover";
    case StopReason::bits_per_byte: return ", stopped by --stop-below-bpb";
    case StopReason::replicators: return ", stopped by --stop-at-replicators";
    case StopReason::epochs: break;
    }
    return "";
}

} // namespace

double Progress::rate_since(const Sample& then) const {
    const Sample present = now();
    const double seconds = std::chrono::duration<double>(present.time - then.time).count();
    return present.epochs > then.epochs ? static_cast<double>(present.epochs - then.epochs) / seconds : 0;
}

std::optional<double> Progress::share() const {
    if (experiment_.schedule().epochs == unlimited) {
        return std::nullopt;
    }
    return static_cast<double>(experiment_.soup().epochs()) /
           static_cast<double>(experiment_.schedule().epochs);
}

std::string Progress::entropy_text() const {
    if (experiment_.is_measured() && !experiment_.history().empty()) {
        return fmt::format("{:.3f}", experiment_.history().back().higher_entropy);
    }
    return fmt::format("~{:.2f}", measure(sample_of(experiment_.soup()), 0).higher_entropy);
}

std::string Progress::text() {
    if (figures_.empty() || Clock::now() - last_refresh_.time >= std::chrono::seconds(1)) {
        figures_ =
            fmt::format("{} epochs/s, entropy {}", format_rate(rate_since(last_refresh_)), entropy_text());
        last_refresh_ = now();
    }
    const std::string goal = share() ? "/" + with_commas(experiment_.schedule().epochs) : "";
    return fmt::format("epoch {}{}, {}", with_commas(experiment_.soup().epochs()), goal, figures_);
}

std::string closing_report(Experiment& experiment, double rate, std::size_t top) {
    const Soup& soup = experiment.soup();
    auto listing = std::async(soup.threads() > 1 ? std::launch::async : std::launch::deferred,
                              [&] { return top == 0 ? "" : list_programs(soup, top); });
    const Measurement last = experiment.measure_now();
    std::string text =
        fmt::format("{}, {} programs, seed {}: epoch {}{}{}\n", machine_of(soup.config().dialect),
                    with_commas(last.programs), soup.config().seed, with_commas(last.epochs),
                    reason_for(experiment.stop_reason()),
                    rate == 0 ? "" : fmt::format(" ({} epochs/s)", format_rate(rate)));
    text += fmt::format("higher-order entropy {:.6f}, compressed to {:.3f} bits per byte",
                        last.higher_entropy, last.bits_per_byte());
    if (last.replicators) {
        text += fmt::format(", {} self-replicators", with_commas(*last.replicators));
    }
    if (const auto takeover = experiment.takeover()) {
        text += fmt::format("\ntakeover first measured at epoch {}", with_commas(*takeover));
    }
    return text + '\n' + listing.get();
}

} // namespace minuend::soup
