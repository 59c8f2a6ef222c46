#include "core/error.hpp"
#include "frontend/cli/failures.hpp"
#include "frontend/cli/output_paths.hpp"
#include "frontend/soup/log_file.hpp"
#include "frontend/soup/options.hpp"
#include "frontend/soup/pictures.hpp"
#include "frontend/soup/progress.hpp"
#include "frontend/soup/window.hpp"
#include "frontend/terminal/interrupts.hpp"
#include "frontend/terminal/status_line.hpp"
#include "frontend/terminal/wording.hpp"

#include <cstdio>
#include <fmt/core.h>

namespace minuend::soup {
namespace {

/// Replaces each `{epoch}` in a file name with the epoch, in ten digits.
std::string with_epoch(std::string name, std::uint64_t epoch) {
    constexpr std::string_view mark = "{epoch}";
    for (std::size_t at = 0; (at = name.find(mark, at)) != std::string::npos;) {
        name.replace(at, mark.size(), fmt::format("{:010}", epoch));
    }
    return name;
}

class SingleRun {
public:
    SingleRun(const Options& options, InitialState initial) : options_(options) {
        // Validate the kernel first, since opening the log replaces an older one.
        const ExecutionOptions execution{static_cast<unsigned>(options.threads.value_or(available_cores())),
                                         options.kernel};
        make_kernel(initial.start.config.dialect, execution.kernel);
        open_outputs(initial.start);
        open_window();
        Observer observer = make_observer(tile_grid_of(initial.start.config));
        experiment_ = std::make_unique<Experiment>(std::move(initial.start), initial.plant, execution,
                                                   std::move(observer));
    }

    int run() {
        Progress progress(*experiment_);
        failures_.attempt([&] { advance_to_end(progress); });
        failures_.attempt([&] { experiment_->await_measurements(); });
        const double rate = progress.mean_rate();
        status_.clear();
        std::string saved;
        if (!options_.save.empty() || !experiment_->stop_reason()) {
            failures_.attempt([&] { saved = save(); });
        }
        if (dump_) {
            failures_.attempt([&] {
                dump_->write(experiment_->soup().bytes());
                dump_->commit();
            });
        }
        window_.reset(); // After the files are written, since closing blocks if the display is frozen.
        if (!options_.quiet && !failures_.any()) {
            std::fputs(closing_report(*experiment_, rate, options_.top).c_str(), stderr);
        }
        if (!saved.empty() && !experiment_->stop_reason()) {
            note(fmt::format("to go on from epoch {}: minuend soup --restore {}",
                             experiment_->soup().epochs(), quoted_for_shell(saved)));
        }
        failures_.check();
        return interrupts_.requested() ? interrupts_.exit_status() : exit_status::success;
    }

private:
    void open_outputs(const Checkpoint& start) {
        if (!options_.dump.empty()) {
            dump_.emplace(options_.dump);
        }
        check_writable(with_epoch(options_.save, start.state.epochs));
        if (!options_.frames.empty()) {
            prepare_folder(options_.frames);
        }
        if (!options_.log.empty()) {
            log_.emplace(options_.log, start);
        }
    }

    void open_window() {
        if (options_.headless) {
            return;
        }
        try {
            window_.emplace();
        } catch (const Error& error) {
            if (!options_.quiet) {
                note(fmt::format("{}; running headless (--frames FOLDER saves pictures)", error.what()));
            }
        }
    }

    Observer make_observer(const TileGrid& grid) {
        Observer observer;
        if (log_ || window_ || !options_.frames.empty() || !options_.save.empty()) {
            observer.on_measurement = [this](const Measurement& row, const Bytes& frame) {
                if (log_) {
                    log_->add(row);
                }
                if (!frame.empty()) {
                    write_file(fmt::format("{}/{:010}.png", options_.frames, row.epochs), frame);
                }
            };
        }
        if (!options_.frames.empty()) {
            observer.make_frame = [grid](auto soup) { return encode_png(draw_frame(soup, grid)); };
        }
        return observer;
    }

    void advance_to_end(Progress& progress) {
        while (!experiment_->stop_reason() && !interrupts_.requested()) {
            if (window_) {
                window_->update(*experiment_, progress, [this] { return save(); });
                if (window_->is_closed()) {
                    return;
                }
            }
            if (window_ && window_->is_paused()) {
                window_->wait_for_event();
            } else {
                experiment_->advance();
                if (options_.save_every && experiment_->soup().epochs() % *options_.save_every == 0) {
                    save();
                }
            }
            if (!options_.quiet && status_.is_due()) {
                const std::optional<double> share = progress.share();
                status_.show((share ? progress_bar(*share) + ' ' : "") + progress.text());
            }
        }
    }

    std::string save() {
        Checkpoint checkpoint = experiment_->checkpoint();
        const std::uint64_t epoch = checkpoint.state.epochs;
        std::string path = options_.save.empty() ? fmt::format("soup-{}.checkpoint", epoch)
                                                 : with_epoch(options_.save, epoch);
        // Without --save, pick a name that is not in use.
        for (unsigned number = 2; options_.save.empty() && file_exists(path); ++number) {
            path = fmt::format("soup-{}-{}.checkpoint", epoch, number);
        }
        write_file(path, encode_checkpoint(std::move(checkpoint)));
        return path;
    }

    const Options& options_;
    Interrupts interrupts_;
    StatusLine status_;
    std::optional<OutputFile> dump_;
    std::optional<LogFile> log_;
    std::optional<SoupWindow> window_;
    std::unique_ptr<Experiment> experiment_;
    Failures failures_;
};

} // namespace

int run_single(const Options& options, InitialState initial) {
    return SingleRun(options, std::move(initial)).run();
}

} // namespace minuend::soup
